"""The language of the window: the user's choice, or else the system's."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from engine import i18n
from gui import preferences


def apply(choice: str | None = None) -> None:
    code = choice or preferences.get("language")
    if code not in i18n.LANGUAGES:
        code = i18n.closest_language(next(iter(QLocale.system().uiLanguages()), None))
    i18n.set_language(code)
    app = QCoreApplication.instance()
    assert app is not None
    # Qt's own words: the buttons of its dialogs and the names of keys.
    translator = app.findChild(QTranslator) or QTranslator(app)
    app.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code != "en" and translator.load(f"qtbase_{code.replace('-', '_')}", folder):
        app.installTranslator(translator)
