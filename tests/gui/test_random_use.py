"""Random edits, pastes, undo, redo, saves and reopenings, against a plain list of the projects seen."""

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test
from PySide6.QtCore import QEvent
from PySide6.QtGui import QGuiApplication

import rtpdesk
from rtpdesk.model.scenarios import BASE, in_scenario, with_scenario

TABLES = st.sampled_from(["units", "loads", "profiles", "blocks", "days", "menu"])
PLACES = st.tuples(st.integers(0, 8), st.integers(0, 5))
TEXTS = st.one_of(
    st.sampled_from(
        ["", "0", "007", "1e400", "nan", "TRUE", "=1+1", 'say "no", twice', " padded ", "peak_5", "50%", "1,5"]
    ),
    st.floats(allow_nan=False, allow_infinity=False).map(repr),
    st.text(st.characters(exclude_categories=["Cs", "Cc"]), max_size=6),
)
BLOCKS = st.integers(1, 3).flatmap(
    lambda width: st.lists(st.lists(TEXTS, min_size=width, max_size=width), min_size=1, max_size=3)
)
COMMANDS = st.sampled_from(["Cu&t", "C&lear cells", "&Fill down", "&Add", "Dupl&icate rows", "&Delete rows"])


class Planner(RuleBasedStateMachine):
    def __init__(self, window, path):
        super().__init__()
        self.window, self.document, self.path = window, window.document, path
        self.on_disk = with_scenario(rtpdesk.load("example:smith"), "other", ())
        rtpdesk.save(self.on_disk, self.path)
        self.reopen()

    def page_at(self, table, place):
        page = self.window.pages.open_page(table)
        page.view.go_to(*place)
        return page

    def note(self):
        if self.document.base != self.seen[self.at]:
            self.seen, self.at = [*self.seen[: self.at + 1], self.document.base], self.at + 1

    @rule(table=TABLES, place=PLACES, text=TEXTS)
    def type_in(self, table, place, text):
        page = self.page_at(table, place)
        page.model.setData(page.view.currentIndex(), text)
        self.note()

    @rule(table=TABLES, place=PLACES, block=BLOCKS)
    def paste(self, table, place, block):
        QGuiApplication.clipboard().setText("\n".join("\t".join(line) for line in block))
        self.command(table, place, "&Paste")

    @rule(table=TABLES, place=PLACES, name=COMMANDS)
    def command(self, table, place, name):
        next(each for each in self.page_at(table, place).edit_actions if each.text().startswith(name)).trigger()
        self.note()

    @rule(name=st.sampled_from([BASE, "other"]))
    def choose_scenario(self, name):
        self.document.choose_scenario(name)

    @precondition(lambda self: self.at > 0)
    @rule()
    def undo(self):
        self.window.menus.undo.trigger()
        self.at -= 1

    @precondition(lambda self: self.at + 1 < len(self.seen))
    @rule()
    def redo(self):
        self.window.menus.redo.trigger()
        self.at += 1

    @rule()
    def save(self):
        assert self.window.filing.save()
        self.on_disk = self.seen[self.at]
        assert rtpdesk.load(self.path) == self.on_disk

    @rule()
    def reopen(self):
        self.window.filing.open(self.path)
        self.seen, self.at = [self.on_disk], 0
        QGuiApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    @invariant()
    def holds_what_was_seen(self):
        assert self.document.base == self.seen[self.at]
        assert self.document.project == in_scenario(self.document.base, self.document.scenario)
        assert self.document.undo_stack.index() == self.at
        assert self.document.modified or self.document.base == self.on_disk


def test_random_use_always_returns_the_same_project(window, messages, tmp_path):
    limits = settings(max_examples=25, stateful_step_count=40)
    run_state_machine_as_test(lambda: Planner(window, tmp_path / "plan.rtpdesk"), settings=limits)
    assert all(text.startswith("Save the changes") for text in messages)
