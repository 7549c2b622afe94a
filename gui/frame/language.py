"""The language of the window: the user's choice, or else the system's."""

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication, QFileDialog

from engine import i18n
from engine.i18n import _
from gui import preferences


def apply(choice: str | None = None) -> None:
    code = choice or preferences.get("language")
    if code not in i18n.LANGUAGES:
        code = i18n.closest_language(next(iter(QLocale.system().uiLanguages()), None))
    i18n.set_language(code)
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    # Qt's own words: the buttons of its dialogs and the names of keys.
    translator = app.findChild(QTranslator)
    if translator is None:
        translator = QTranslator(app)
        app.focusWindowChanged.connect(_label_file_dialog)
    app.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code != "en" and translator.load(f"qtbase_{code.replace('-', '_')}", folder):
        app.installTranslator(translator)


def _label_file_dialog() -> None:
    """Qt's catalogue lacks two labels of the dialog that it draws where the system has none."""
    dialog = QApplication.activeModalWidget()
    if isinstance(dialog, QFileDialog):
        dialog.setLabelText(QFileDialog.DialogLabel.LookIn, _("Look in:"))
        dialog.setLabelText(QFileDialog.DialogLabel.FileType, _("Files of type:"))
