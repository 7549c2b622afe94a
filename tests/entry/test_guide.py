import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, QTextDocument

from engine.i18n import LANGUAGES, speaking
from gui.help import Guide, guide_file


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_guide_opens_at_the_page_in_sight(school, language):
    titles = {
        "en": {"rooms": "rooms", "lessons": "Lessons", "rules": "Rules", "week": "week"},
        "pt-BR": {"rooms": "salas", "lessons": "Aulas", "rules": "Regras", "week": "semana"},
    }
    with speaking(language):
        for key, word in titles[language].items():
            school.show_page(key)
            school.trigger("guide")
            [guide] = [guide for guide in school.findChildren(Guide) if guide.isVisible()]
            assert word in guide.contents.currentItem().text()
            assert guide.text.verticalScrollBar().value() > 0
            assert guide.contents.count() == 11


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_pictures_are_found_and_fit(school, language):
    with speaking(language):
        names = re.findall(r"!\[.+\]\((.+)\)", guide_file().read_text(encoding="utf-8"))
        assert set(names) == {file.name for file in guide_file().parent.glob("*.png")} != set()
        guide = Guide(school)
    guide.show()
    for name in names:
        picture = QImage.fromData(
            guide.text.loadResource(QTextDocument.ResourceType.ImageResource, QUrl(name))
        )
        assert 0 < picture.width() < guide.text.viewport().width()
