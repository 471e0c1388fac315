"""Makes a failing case as small as it can be."""

CORE = ("kind", "id", "bases", "size", "flags", "gc")


def without(items, index):
    return items[:index] + items[index + 1 :]


def simpler_steps(step):
    for key, value in step.items():
        if key not in ("kind", "id"):
            yield {name: kept for name, kept in step.items() if name != key}
        if isinstance(value, list) and len(value) > 1:
            yield from ({**step, key: without(value, index)} for index in range(len(value)))


def bypass(case, index):
    """The case without that step, whose subclasses get its bases."""
    gone = case[index]

    def mend(step):
        step = {key: value for key, value in step.items() if value != gone["id"]}
        lists = [gone.get("bases", []) if b == gone["id"] else [b] for b in step.pop("bases", ())]
        bases = [base for bases in lists for base in bases]
        return {**step, "bases": bases} if bases else step

    return [mend(step) for step in without(case, index)]


def simpler_cases(case):
    # Big strides first, because each round starts two processes.
    if len(case) > 2:
        yield from ([step] for step in case)
    for index, step in enumerate(case):
        core = {key: value for key, value in step.items() if key in CORE}
        if core != step:
            yield [*case[:index], core, *case[index + 1 :]]
    if len(case) > 1:
        yield from (bypass(case, index) for index in reversed(range(len(case))))
    for index, step in enumerate(case):
        yield from ([*case[:index], new, *case[index + 1 :]] for new in simpler_steps(step))


def shrink(case, failing):
    """`failing(cases)` says of each case whether it still shows the failure."""
    while True:
        candidates = list(simpler_cases(case))
        smaller = [new for new, fails in zip(candidates, failing(candidates)) if fails]
        if not smaller:
            return case
        case = min(smaller, key=lambda new: len(repr(new)))
