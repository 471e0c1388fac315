"""datetime.h."""

from datetime import date, datetime, time, timedelta, timezone, tzinfo  # noqa: F401

from cases import compare

ZONE = timezone(timedelta(hours=2), "Here")


def shown(call, *arguments):
    result, error = call(*arguments)
    return error or (type(result), repr(result).partition("(")[2], getattr(result, "fold", None))


def overriding(base):
    """A subclass whose own attributes and constructor the C API must ignore."""
    names = "year month day hour minute second microsecond fold tzinfo days seconds microseconds"
    return type("Sub", (base,), {**dict.fromkeys(names.split(), 99), "__new__": None})


def make(base, *arguments, **keywords):
    return base.__new__(overriding(base), *arguments, **keywords)


def any_of(base, *limits, rest=("",)):
    def source(rng):
        numbers = ", ".join(
            str(rng.choice([low, high, rng.randint(low, high)])) for low, high in limits
        )
        return rng.choice([f"{base}(", f"make({base}, "]) + f"{numbers}{rng.choice(rest)})"

    return source


DAY, CLOCK = [(1, 9999), (1, 12), (1, 28)], [(0, 23), (0, 59), (0, 59), (0, 999_999)]
REST = ["", ", ZONE", ", fold=1", ", ZONE, fold=1"]
DATETIMES = any_of("datetime", *DAY, *CLOCK, rest=REST)
DELTAS = any_of("timedelta", (-999_999_999, 999_999_999), (0, 86399), (0, 999_999))

SAMPLES = [
    "date.min",
    "datetime.min",
    "time.min",
    "timedelta.min",
    "ZONE",
    "tzinfo()",
    "None",
    "date",
]
SAMPLES += ["make(date, 1, 1, 1)", "make(datetime, 1, 1, 1)", "make(time)", "make(timedelta)"]
for kind in "Date", "DateTime", "Time", "Delta", "TZInfo":
    compare(f"Py{kind}_Check", SAMPLES, also=[f"Py{kind}_CheckExact"])

for name in "YEAR", "MONTH", "DAY":
    compare(
        f"PyDateTime_GET_{name}", lambda rng: rng.choice([any_of("date", *DAY), DATETIMES])(rng)
    )
for name in "HOUR", "MINUTE", "SECOND", "MICROSECOND", "FOLD", "TZINFO":
    compare(f"PyDateTime_DATE_GET_{name}", DATETIMES)
    compare(f"PyDateTime_TIME_GET_{name}", any_of("time", *CLOCK, rest=REST))
for name in "DAYS", "SECONDS", "MICROSECONDS":
    compare(f"PyDateTime_DELTA_GET_{name}", DELTAS)


def pools(*limits):
    """Mostly numbers in range, and now and then the nearest one outside."""
    return [
        [*map(str, [low, high, (low + high) // 2] * 4 + [low - 1, high + 1])]
        for low, high in limits
    ]


for name, limits in [
    ("PyDate_FromDate", DAY),
    ("PyTime_FromTime", CLOCK),
    ("PyTime_FromTimeAndFold", [*CLOCK, (0, 1)]),
    ("PyDateTime_FromDateAndTime", DAY + CLOCK),
    ("PyDateTime_FromDateAndTimeAndFold", [*DAY, *CLOCK, (0, 1)]),
    ("PyDelta_FromDSU", [(-999_999_999, 999_999_999), (0, 86399), (0, 999_999)]),
]:
    compare(name, *pools(*limits), through=shown)

STAMPS = ["(10**9,)", "(1e9 + 0.5, ZONE)", "()", "('now',)"]
OFFSETS = ["timedelta(0)", "timedelta(hours=-5)", "timedelta(days=1)"]
compare("PyDate_FromTimestamp", STAMPS, through=shown)
compare("PyDateTime_FromTimestamp", STAMPS, through=shown)
compare("PyTimeZone_FromOffset", OFFSETS, through=shown)
compare("PyTimeZone_FromOffsetAndName", OFFSETS, ["'name'", "NULL"], through=shown)
compare("PyDateTime_TimeZone_UTC", through=lambda call: call()[0] is timezone.utc)

ZONES = ["None", "ZONE", "7"]
compare("Date_FromDate", ["date", "overriding(date)"], through=shown, also=["PyDateTime_IMPORT"])
compare("DateTime_FromDateAndTime", ["datetime", "overriding(datetime)"], ZONES, through=shown)
compare("Time_FromTime", ["time", "overriding(time)"], ZONES, through=shown)
compare("Delta_FromDelta", ["timedelta", "overriding(timedelta)"], "01", through=shown)
CLASSES = ["datetime", "having(datetime)"]
compare("DateTime_FromTimestamp", CLASSES, STAMPS, ["NULL", "{'tz': ZONE}"], through=shown)
