/* Sending a value into a generator, a coroutine or another iterator. */

SUBJECT(PyIter_Send, STATUS_AND_OUT(PyIter_Send(O(0), O(1), &out)))
