/* Replaces datetime.h, which is empty under the limited API. */
#ifndef SLOTSHIM_FULL_DATES_H
#define SLOTSHIM_FULL_DATES_H

#include "types.h"

#ifndef Py_LIMITED_API

#  if defined(__cplusplus) && defined(__GNUC__)
#    pragma GCC diagnostic push
#    pragma GCC diagnostic ignored "-Wzero-as-null-pointer-constant"
#    include <datetime.h>
#    pragma GCC diagnostic pop
#  else
#    include <datetime.h>
#  endif

/* This prevents a warning that the variable is unused. */
static inline PyDateTime_CAPI *
slotshim_datetime_api(void)
{
    return PyDateTimeAPI;
}

#  if PY_VERSION_HEX < 0x030A0000
#    define SLOTSHIM_ZONE(type, obj) \
        (SLOTSHIM_CAST(type *, obj)->hastzinfo ? SLOTSHIM_CAST(type *, obj)->tzinfo : Py_None)
#    define PyDateTime_DATE_GET_TZINFO(obj) SLOTSHIM_ZONE(PyDateTime_DateTime, obj)
#    define PyDateTime_TIME_GET_TZINFO(obj) SLOTSHIM_ZONE(PyDateTime_Time, obj)
#  endif

#else

/* Opaque types: programs may point to these, but cannot read their fields. */
typedef struct slotshim_PyDateTime_Date PyDateTime_Date;
typedef struct slotshim_PyDateTime_DateTime PyDateTime_DateTime;
typedef struct slotshim_PyDateTime_Time PyDateTime_Time;
typedef struct slotshim_PyDateTime_Delta PyDateTime_Delta;
typedef struct slotshim_PyDateTime_TZInfo PyDateTime_TZInfo;

SLOTSHIM_BEGIN_C

typedef struct {
    PyTypeObject *DateType, *DateTimeType, *TimeType, *DeltaType, *TZInfoType;
    PyObject *TimeZone_UTC;
    PyObject *(*Date_FromDate)(int year, int month, int day, PyTypeObject *cls);
    PyObject *(*DateTime_FromDateAndTime)(int year, int month, int day, int hour, int minute,
                                          int second, int microsecond, PyObject *zone,
                                          PyTypeObject *cls);
    PyObject *(*Time_FromTime)(int hour, int minute, int second, int microsecond, PyObject *zone,
                               PyTypeObject *cls);
    PyObject *(*Delta_FromDelta)(int days, int seconds, int microseconds, int normalise,
                                 PyTypeObject *cls);
    PyObject *(*TimeZone_FromTimeZone)(PyObject *offset, PyObject *name);
    PyObject *(*DateTime_FromTimestamp)(PyObject *cls, PyObject *args, PyObject *keywords);
    PyObject *(*Date_FromTimestamp)(PyObject *cls, PyObject *args);
    PyObject *(*DateTime_FromDateAndTimeAndFold)(int year, int month, int day, int hour, int minute,
                                                 int second, int microsecond, PyObject *zone,
                                                 int fold, PyTypeObject *cls);
    PyObject *(*Time_FromTimeAndFold)(int hour, int minute, int second, int microsecond,
                                      PyObject *zone, int fold, PyTypeObject *cls);
} PyDateTime_CAPI;

static PyDateTime_CAPI *PyDateTimeAPI;

static inline PyDateTime_CAPI *
slotshim_load_datetime(void)
{
    PyDateTime_CAPI *api = SLOTSHIM_CAST(PyDateTime_CAPI *, slotshim_import_datetime());
    /* Another interpreter may be using the variable, so it is written only when it changes. */
    if (api && api != SLOTSHIM_LOAD(PyDateTime_CAPI *, PyDateTimeAPI)) {
        SLOTSHIM_STORE(PyDateTime_CAPI *, PyDateTimeAPI, api);
    }
    return api;
}

/* Defines slotshim_get_<kind>_<name>. `depth` is 2 for what only a datetime has, and else 1. */
#  define SLOTSHIM_PART(kind, name, depth, field) \
      SLOTSHIM_GETTER(int, kind##_##name, field, slotshim_datetime_number(obj, depth, #name))
#  define SLOTSHIM_PLAIN_PART(kind, name, depth) \
      SLOTSHIM_PART(kind, name, depth, SLOTSHIM_FIELDS(kind, obj)->name)
#  define SLOTSHIM_CLOCK_PARTS(kind, depth)                                                   \
      SLOTSHIM_PLAIN_PART(kind, hour, depth)                                                  \
      SLOTSHIM_PLAIN_PART(kind, minute, depth)                                                \
      SLOTSHIM_PLAIN_PART(kind, second, depth)                                                \
      SLOTSHIM_PLAIN_PART(kind, fold, depth)                                                  \
      SLOTSHIM_PART(kind, microsecond, depth,                                                 \
                    slotshim_join_bytes(SLOTSHIM_FIELDS(kind, obj)->microsecond, 3))          \
      SLOTSHIM_GETTER(PyObject *, kind##_zone,                                                \
                      SLOTSHIM_FIELDS(kind, obj)->has_zone ? SLOTSHIM_FIELDS(kind, obj)->zone \
                                                           : Py_None,                         \
                      slotshim_datetime_zone(obj, depth))

static inline int
slotshim_join_bytes(const unsigned char *bytes, int count)
{
    const int pair = bytes[0] << 8 | bytes[1];
    return count == 2 ? pair : pair << 8 | bytes[2];
}

SLOTSHIM_PART(date, year, 1, slotshim_join_bytes(SLOTSHIM_FIELDS(date, obj)->year, 2))
SLOTSHIM_PLAIN_PART(date, month, 1)
SLOTSHIM_PLAIN_PART(date, day, 1)
SLOTSHIM_CLOCK_PARTS(date, 2)
SLOTSHIM_CLOCK_PARTS(time, 1)
SLOTSHIM_PLAIN_PART(delta, days, 1)
SLOTSHIM_PLAIN_PART(delta, seconds, 1)
SLOTSHIM_PLAIN_PART(delta, microseconds, 1)

SLOTSHIM_END_C

#  define PyDateTime_IMPORT slotshim_load_datetime()
#  define PyDateTime_TimeZone_UTC (PyDateTimeAPI->TimeZone_UTC)

#  define PyDateTime_GET_YEAR(obj) slotshim_get_date_year(_PyObject_CAST(obj))
#  define PyDateTime_GET_MONTH(obj) slotshim_get_date_month(_PyObject_CAST(obj))
#  define PyDateTime_GET_DAY(obj) slotshim_get_date_day(_PyObject_CAST(obj))
#  define PyDateTime_DATE_GET_HOUR(obj) slotshim_get_date_hour(_PyObject_CAST(obj))
#  define PyDateTime_DATE_GET_MINUTE(obj) slotshim_get_date_minute(_PyObject_CAST(obj))
#  define PyDateTime_DATE_GET_SECOND(obj) slotshim_get_date_second(_PyObject_CAST(obj))
#  define PyDateTime_DATE_GET_MICROSECOND(obj) slotshim_get_date_microsecond(_PyObject_CAST(obj))
#  define PyDateTime_DATE_GET_FOLD(obj) slotshim_get_date_fold(_PyObject_CAST(obj))
#  define PyDateTime_DATE_GET_TZINFO(obj) slotshim_get_date_zone(_PyObject_CAST(obj))
#  define PyDateTime_TIME_GET_HOUR(obj) slotshim_get_time_hour(_PyObject_CAST(obj))
#  define PyDateTime_TIME_GET_MINUTE(obj) slotshim_get_time_minute(_PyObject_CAST(obj))
#  define PyDateTime_TIME_GET_SECOND(obj) slotshim_get_time_second(_PyObject_CAST(obj))
#  define PyDateTime_TIME_GET_MICROSECOND(obj) slotshim_get_time_microsecond(_PyObject_CAST(obj))
#  define PyDateTime_TIME_GET_FOLD(obj) slotshim_get_time_fold(_PyObject_CAST(obj))
#  define PyDateTime_TIME_GET_TZINFO(obj) slotshim_get_time_zone(_PyObject_CAST(obj))
#  define PyDateTime_DELTA_GET_DAYS(obj) slotshim_get_delta_days(_PyObject_CAST(obj))
#  define PyDateTime_DELTA_GET_SECONDS(obj) slotshim_get_delta_seconds(_PyObject_CAST(obj))
#  define PyDateTime_DELTA_GET_MICROSECONDS(obj) \
      slotshim_get_delta_microseconds(_PyObject_CAST(obj))

#  define PyDate_Check(obj) PyObject_TypeCheck(obj, PyDateTimeAPI->DateType)
#  define PyDate_CheckExact(obj) (Py_TYPE(obj) == PyDateTimeAPI->DateType)
#  define PyDateTime_Check(obj) PyObject_TypeCheck(obj, PyDateTimeAPI->DateTimeType)
#  define PyDateTime_CheckExact(obj) (Py_TYPE(obj) == PyDateTimeAPI->DateTimeType)
#  define PyTime_Check(obj) PyObject_TypeCheck(obj, PyDateTimeAPI->TimeType)
#  define PyTime_CheckExact(obj) (Py_TYPE(obj) == PyDateTimeAPI->TimeType)
#  define PyDelta_Check(obj) PyObject_TypeCheck(obj, PyDateTimeAPI->DeltaType)
#  define PyDelta_CheckExact(obj) (Py_TYPE(obj) == PyDateTimeAPI->DeltaType)
#  define PyTZInfo_Check(obj) PyObject_TypeCheck(obj, PyDateTimeAPI->TZInfoType)
#  define PyTZInfo_CheckExact(obj) (Py_TYPE(obj) == PyDateTimeAPI->TZInfoType)

#  define PyDate_FromDate(year, month, day) \
      PyDateTimeAPI->Date_FromDate(year, month, day, PyDateTimeAPI->DateType)
#  define PyDateTime_FromDateAndTimeAndFold(year, month, day, hour, minute, second, micro, fold)    \
      PyDateTimeAPI->DateTime_FromDateAndTimeAndFold(year, month, day, hour, minute, second, micro, \
                                                     Py_None, fold, PyDateTimeAPI->DateTimeType)
#  define PyDateTime_FromDateAndTime(year, month, day, hour, minute, second, micro) \
      PyDateTime_FromDateAndTimeAndFold(year, month, day, hour, minute, second, micro, 0)
#  define PyTime_FromTimeAndFold(hour, minute, second, micro, fold)                   \
      PyDateTimeAPI->Time_FromTimeAndFold(hour, minute, second, micro, Py_None, fold, \
                                          PyDateTimeAPI->TimeType)
#  define PyTime_FromTime(hour, minute, second, micro) \
      PyTime_FromTimeAndFold(hour, minute, second, micro, 0)
#  define PyDelta_FromDSU(days, seconds, micro) \
      PyDateTimeAPI->Delta_FromDelta(days, seconds, micro, 1, PyDateTimeAPI->DeltaType)
#  define PyTimeZone_FromOffsetAndName(offset, name) \
      PyDateTimeAPI->TimeZone_FromTimeZone(offset, name)
#  define PyTimeZone_FromOffset(offset) PyTimeZone_FromOffsetAndName(offset, SLOTSHIM_NULL)
#  define PyDate_FromTimestamp(args) \
      PyDateTimeAPI->Date_FromTimestamp(_PyObject_CAST(PyDateTimeAPI->DateType), args)
#  define PyDateTime_FromTimestamp(args) \
      PyDateTimeAPI->DateTime_FromTimestamp(_PyObject_CAST(PyDateTimeAPI->DateTimeType), args, \
                                            SLOTSHIM_NULL)

#endif

#endif
