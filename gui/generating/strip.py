"""The bar beneath every page while a solver runs: how far it is, the cost so far, and Stop."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QProgressBar

from engine.i18n import _, number
from gui import theme
from gui.generating.runner import runner_of
from gui.timetable.wording import wording
from gui.widgets import Line, button, column, label, row
from gui.window import Window

STEPS = 1000


class ProgressStrip(QFrame):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self.runner = runner_of(window)
        self.text, self.clock = Line(), label(role="muted", wrap=False)
        self.bar = QProgressBar(maximum=STEPS, textVisible=False)
        self.stop = button(_("Stop"), self.runner.stop, "stop")
        self.stop.setToolTip(_("Stop and keep the best timetable so far."))
        words = row(self.text, self.clock)
        words.setStretchFactor(self.text, 1)
        layout = row(column(None, words, self.bar, None, spacing=2), self.stop, spacing=14)
        layout.setContentsMargins(12, 1, 4, 1)
        self.setLayout(layout)
        theme.styled(self, "info")
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._refresh)
        self.runner.state_changed.connect(self._refresh)
        self.setHidden(self.runner.run is None)
        if self.runner.run:
            self._timer.start()

    def _refresh(self) -> None:
        run, record = self.runner.run, self.runner.session.record
        self.setVisible(run is not None)
        if run is None:
            self._timer.stop()
            return
        self._timer.start()
        cost = record.costs[-1][1] if record.costs else None
        if run.stop.cancelled:
            text = _("Stopping…")
        elif record.proving:
            text = _("Proven so far: no timetable costs less than {cost}").format(
                cost=number(record.bounds[-1][1], 2)
            )
        elif cost is None:
            text = _("Getting ready…")
        elif cost.hard:
            text = _(wording(run.board).placing).format(count=cost.hard)
        else:
            text = _("No required rule is broken. Improving: the cost is now {cost}").format(
                cost=number(cost.soft, 2)
            )
        self.text.setText(text)
        self.stop.setEnabled(not run.stop.cancelled)
        minutes, seconds = divmod(round(run.stop.remaining), 60)
        self.clock.setText(_("at most {time} left").format(time=f"{minutes}:{seconds:02}"))
        self.bar.setValue(min(int(STEPS * run.stop.elapsed / run.request.seconds), STEPS))
