"""Late in finalization each call works or raises, although CPython has dropped `sys.modules`."""

import children
import late
from scenarios import SCENARIOS, Fresh

import support as s
from capi import api


def custom_slots_action():
    """Building the array needs new ctypes classes, so that is done beforehand."""
    slots = s.class_slots(tp_custom_slots=s.custom((3, 30)))
    make = api.SlotShim_TypeFromSlots

    def action():
        try:
            first, second = make(slots, -1), make(slots, -1)
        except RuntimeError:
            # There a class statement crashes.
            assert s.VERSION == (3, 9)
        else:
            assert type(first) is type(second) is not type

    return action


def begin_with_custom_slots():
    late.at_the_end(custom_slots_action())


def repeat_each_scenario():
    # That one scenario edits sys.modules.
    calls = [build() for name, build in SCENARIOS.items() if name != "custom_slots_metaclass"]
    if s.VERSION == (3, 9):
        # These call a metaclass, as a class statement does.
        calls = [call for call in calls if call.function != api.PyObject_CallNoArgs.address]
    with_custom_slots = custom_slots_action()
    for call in calls:
        call.arguments = [it.make() if isinstance(it, Fresh) else it for it in call.arguments]
        call.use, call.error = lambda *_: None, None

    def action():
        with_custom_slots()
        for call in calls:
            call.attempt()

    late.at_the_end(action)


class Finalization(s.Case):
    def test_every_constructor_works_or_raises(self):
        self.assertEqual(children.in_new_process(repeat_each_scenario), late.DONE)

    def test_the_first_class_of_a_process_has_custom_slots(self):
        self.assertEqual(children.in_new_process(begin_with_custom_slots), late.DONE)
