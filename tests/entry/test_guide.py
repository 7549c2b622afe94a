import pytest

from engine.i18n import LANGUAGES, speaking
from gui.help import Guide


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
            assert guide.contents.count() == 10
