"""The window's part of the self-test."""

import sys
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QSettings

from rtpdesk.files.contents import Contents
from rtpdesk.gui.app import application
from rtpdesk.gui.study_page import StudyPage
from rtpdesk.gui.window import MainWindow
from rtpdesk.studies.result import Result


def draw_every_result(results: Iterable[Result], scratch: Path) -> str:
    """Returns the name of the Qt platform that drew them. The user's own preferences are left alone."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(scratch))
    app, errors = application(), list[BaseException]()
    sys.excepthook = lambda kind, error, trace: errors.append(error)
    window = MainWindow()
    window.show()
    for result in results:
        assert result.project is not None
        window.document.load(Contents(result.project, {result.study: result}))
        page = window.pages.open_page(result.study)
        assert isinstance(page, StudyPage)
        while page.results.charts.drawing:
            app.processEvents()
        drawn = [view for view in page.results.charts.views if view.chart is not None and not view.grab().isNull()]
        if errors or not drawn or len(drawn) < len(result.charts):
            raise RuntimeError(f"the charts of {result.study} were not drawn: {errors}")
    window.close()
    return app.platformName()
