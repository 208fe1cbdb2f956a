"""What becomes of a page's settings when its series change. It is plain Python, like `visitor`."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from core import text
from core.examples import EXAMPLES
from core.reports.base import Report
from core.settings import Setting

if TYPE_CHECKING:
    from ..settings.controls import Controls


class Identity(NamedTuple):
    """Which series a page has, and in which order, whatever their sample, transforms or edition."""

    example: str
    series: Hashable
    swaps: int


@dataclass
class Follower:
    """An example brings its own settings. Other series void those that refer to series, and a swap fewer still."""

    kind: type[Report]
    controls: "Controls"
    seen: Identity | None = None
    #: A link's settings. They wait for its data, on which their ranges depend.
    link: dict[str, list[str]] | None = None
    #: Which settings changed with the series, in a sentence.
    changes: str = ""
    #: The settings of the visitor's own series while an example is open.
    _aside: dict[Identity, dict[str, Any]] = field(default_factory=dict)

    @property
    def notice(self) -> str:
        """Which settings changed with the series, and which the data are too short for."""
        controls = self.controls
        wanted = self._of_example(self.seen) | controls.chosen
        limited = [
            f"On these data, “{spec.label}” is limited to {spec.shown(controls[key])}."
            for key, spec in controls.specs.items()
            if spec.low is not None and key in wanted and spec.fit(wanted[key]) != wanted[key]
        ]
        return " ".join([self.changes, *limited]).strip()

    def arrive(self, now: Identity, settings: dict[str, list[str]]) -> None:
        """Take both the series and the settings from a link."""
        self._put_aside(now)
        self.seen, self.link, self.changes = now, settings, ""

    def follow(self, now: Identity) -> None:
        if now == self.seen:
            return
        self._put_aside(now)
        before, self.seen, self.changes = self.seen, now, ""
        if now.example or now in self._aside:
            self.controls.chosen, self.link = {} if now.example else self._aside.pop(now), None
            return
        self._aside.clear()
        swapped = before is not None and before.series == now.series
        specs = self.controls.specs or {spec.key: spec for spec in self.kind.settings}
        old = self._of_example(before) | self.controls.chosen
        if before and before.example:  # A page may open its examples on other defaults than it has for a link.
            old = {key: spec.default for key, spec in specs.items() if spec.fresh == spec.default} | old
        void = {key for key, spec in specs.items() if spec.data_bound and (not swapped or _names_a_position(spec))}
        new = {key: value for key, value in (old if swapped else self.controls.chosen).items() if key not in void}
        fresh = {key: value for key, value in self.kind.fresh_settings().items() if key in void or not swapped}
        self.controls.chosen = fresh | new
        if self.link is not None:
            waiting = {key: texts for key, texts in self.link.items() if key not in void}
            self.link = {key: [str(value)] for key, value in fresh.items()} | waiting
        elif before is not None:
            # The answer does not depend on them, so above it they would only puzzle.
            unsaid = fresh if self.kind.leads_with_verdict else {}
            self.changes = self._changes(unsaid | old, void, "order" if swapped else "series")

    def settle(self, specs: dict[str, Setting]) -> list[str]:
        """Take the settings that suit the loaded data. Returns a sentence for each part of a link that was ignored."""
        self.controls.specs = specs
        link, self.link = self.link, None
        return [] if link is None else self.controls.read(link)

    def unsettled_query(self) -> dict[str, list[str]]:
        """The settings' part of the address while there are no data from which to tell their defaults."""
        if self.link is not None:
            return self.link
        tab = {"tab": [self.controls.tab]} if self.controls.tab else {}
        return {key: [str(value)] for key, value in self.controls.chosen.items()} | tab

    def forget(self) -> None:
        """Back to an example's own settings."""
        if self.seen and self.seen.example:
            self.controls.chosen, self.link = {}, None

    def _put_aside(self, now: Identity) -> None:
        if now.example and self.seen and not self.seen.example:
            self._aside = {self.seen: dict(self.controls.chosen)}

    def _of_example(self, identity: Identity | None) -> dict[str, Any]:
        example = EXAMPLES.get(identity.example) if identity else None
        return dict(example.settings) if example and example.page == self.kind.page else {}

    def _changes(self, old: dict[str, Any], void: set[str], what: str) -> str:
        new, reset, changed = self.controls.chosen, [], []
        for spec in self.kind.settings:
            # The default of such a slider follows the data, so the one in `spec` tells nothing.
            lapsed = spec.key in void and spec.key in old and not _names_a_position(spec)
            if lapsed or old.get(spec.key, spec.default) != new.get(spec.key, spec.default):
                if spec.key in new:
                    changed.append(f"“{spec.label}” is now “{spec.shown(new[spec.key])}”")
                else:
                    reset.append(f"“{spec.label}”")
        if reset:
            changed.append(f"{text.agreeing(reset, 'was', 'were')} reset")
        return f"For the new {what}, {', and '.join(changed)}." if changed else ""


def _names_a_position(spec: Setting) -> bool:
    """Typed coefficients and choices among the series refer to their order. A number on a slider does not."""
    return bool(spec.choices) or spec.low is None
