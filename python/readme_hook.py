"""Makes the package's description from README.md, whose relative links lead nowhere in an index."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface

# A link's text and the file that it leads to. A target with a scheme does not match.
LINK = r"\[([^\[\]]+)\]\(([\w./-]+)(?:#[\w-]+)?\)"
FOOTER = "\nThe files that are named above, such as those in `docs/`, are in the sdist.\n"


def without_relative_links(text: str) -> str:
    """Drops each local image, and turns each link to a local file into its text and its path."""
    text = re.sub(rf"!{LINK}\n*", "", text)
    return re.sub(LINK, r"\1 (`\2`)", text)


class ReadmeHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        text = without_relative_links(Path(self.root, "README.md").read_text("utf-8"))
        metadata["readme"] = {"content-type": "text/markdown", "text": text + FOOTER}
