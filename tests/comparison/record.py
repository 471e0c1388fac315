"""What a worker saw of one step."""


class Record:
    """`seen` is compared. `facts` differ between versions; they explain, and limits read them."""

    def __init__(self):
        self.seen, self.facts = {}, {}

    def attempt(self, key, function, *arguments):
        """Notes the function's result, or the type of its exception. Returns whether it worked."""
        try:
            self.seen[key] = function(*arguments)
        except Exception as error:
            self.seen[key], self.facts[key] = type(error).__name__, str(error)
            return False
        return True
