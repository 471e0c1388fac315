/* datetime.h. */
#include <datetime.h>

/* Each expression that needs the table imports it first. */
#define IMPORTED(expression) ((PyDateTime_IMPORT) ? (expression) : NULL)
#define I(index) ((int)N(index))
#define CLASS(index) ((PyTypeObject *)O(index))
#define BOTH_CHECKS(kind) IMPORTED(number(2 * kind##_Check(O(0)) + kind##_CheckExact(O(0))))

SUBJECT(PyDate_Check, BOTH_CHECKS(PyDate))
SUBJECT(PyDateTime_Check, BOTH_CHECKS(PyDateTime))
SUBJECT(PyTime_Check, BOTH_CHECKS(PyTime))
SUBJECT(PyDelta_Check, BOTH_CHECKS(PyDelta))
SUBJECT(PyTZInfo_Check, BOTH_CHECKS(PyTZInfo))

SUBJECT(PyDateTime_GET_YEAR, number(PyDateTime_GET_YEAR(O(0))))
SUBJECT(PyDateTime_GET_MONTH, number(PyDateTime_GET_MONTH(O(0))))
SUBJECT(PyDateTime_GET_DAY, number(PyDateTime_GET_DAY(O(0))))
SUBJECT(PyDateTime_DATE_GET_HOUR, number(PyDateTime_DATE_GET_HOUR(O(0))))
SUBJECT(PyDateTime_DATE_GET_MINUTE, number(PyDateTime_DATE_GET_MINUTE(O(0))))
SUBJECT(PyDateTime_DATE_GET_SECOND, number(PyDateTime_DATE_GET_SECOND(O(0))))
SUBJECT(PyDateTime_DATE_GET_MICROSECOND, number(PyDateTime_DATE_GET_MICROSECOND(O(0))))
SUBJECT(PyDateTime_DATE_GET_FOLD, number(PyDateTime_DATE_GET_FOLD(O(0))))
SUBJECT(PyDateTime_TIME_GET_HOUR, number(PyDateTime_TIME_GET_HOUR(O(0))))
SUBJECT(PyDateTime_TIME_GET_MINUTE, number(PyDateTime_TIME_GET_MINUTE(O(0))))
SUBJECT(PyDateTime_TIME_GET_SECOND, number(PyDateTime_TIME_GET_SECOND(O(0))))
SUBJECT(PyDateTime_TIME_GET_MICROSECOND, number(PyDateTime_TIME_GET_MICROSECOND(O(0))))
SUBJECT(PyDateTime_TIME_GET_FOLD, number(PyDateTime_TIME_GET_FOLD(O(0))))
SUBJECT(PyDateTime_DELTA_GET_DAYS, number(PyDateTime_DELTA_GET_DAYS(O(0))))
SUBJECT(PyDateTime_DELTA_GET_SECONDS, number(PyDateTime_DELTA_GET_SECONDS(O(0))))
SUBJECT(PyDateTime_DELTA_GET_MICROSECONDS, number(PyDateTime_DELTA_GET_MICROSECONDS(O(0))))
SUBJECT(PyDateTime_DATE_GET_TZINFO, borrowed(PyDateTime_DATE_GET_TZINFO(O(0))))
SUBJECT(PyDateTime_TIME_GET_TZINFO, borrowed(PyDateTime_TIME_GET_TZINFO(O(0))))

SUBJECT(PyDate_FromDate, IMPORTED(PyDate_FromDate(I(0), I(1), I(2))))
SUBJECT(PyDelta_FromDSU, IMPORTED(PyDelta_FromDSU(I(0), I(1), I(2))))
SUBJECT(PyTime_FromTime, IMPORTED(PyTime_FromTime(I(0), I(1), I(2), I(3))))
SUBJECT(PyTime_FromTimeAndFold, IMPORTED(PyTime_FromTimeAndFold(I(0), I(1), I(2), I(3), I(4))))
SUBJECT(PyDateTime_FromDateAndTime,
        IMPORTED(PyDateTime_FromDateAndTime(I(0), I(1), I(2), I(3), I(4), I(5), I(6))))
SUBJECT(PyDateTime_FromDateAndTimeAndFold,
        IMPORTED(PyDateTime_FromDateAndTimeAndFold(I(0), I(1), I(2), I(3), I(4), I(5), I(6), I(7))))
SUBJECT(PyDate_FromTimestamp, IMPORTED(PyDate_FromTimestamp(O(0))))
SUBJECT(PyDateTime_FromTimestamp, IMPORTED(PyDateTime_FromTimestamp(O(0))))
SUBJECT(PyTimeZone_FromOffset, IMPORTED(PyTimeZone_FromOffset(O(0))))
SUBJECT(PyTimeZone_FromOffsetAndName, IMPORTED(PyTimeZone_FromOffsetAndName(O(0), O(1))))
SUBJECT(PyDateTime_TimeZone_UTC, IMPORTED(borrowed(PyDateTime_TimeZone_UTC)))

SUBJECT(Date_FromDate, IMPORTED(PyDateTimeAPI->Date_FromDate(2000, 1, 2, CLASS(0))))
SUBJECT(DateTime_FromDateAndTime,
        IMPORTED(PyDateTimeAPI->DateTime_FromDateAndTime(2000, 1, 2, 3, 4, 5, 6, O(1), CLASS(0))))
SUBJECT(Time_FromTime, IMPORTED(PyDateTimeAPI->Time_FromTime(3, 4, 5, 6, O(1), CLASS(0))))
SUBJECT(Delta_FromDelta, IMPORTED(PyDateTimeAPI->Delta_FromDelta(1, 2, 3, I(1), CLASS(0))))
SUBJECT(DateTime_FromTimestamp, IMPORTED(PyDateTimeAPI->DateTime_FromTimestamp(O(0), O(1), O(2))))
