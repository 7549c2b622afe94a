from dataclasses import replace
from html.parser import HTMLParser

import engine
from engine.i18n import speaking
from tests.support.printed_school import AWKWARD, school


class Page(HTMLParser):
    def __init__(self, project, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.warnings = engine.save(project, path / "out.html")
        self.feed((path / "out.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, name):
        return [attributes[name] for _tag, attributes in self.tags if name in attributes]


def test_the_page_needs_nothing_else_and_its_links_lead_somewhere(tmp_path):
    project = school()
    page = Page(replace(project, details=replace(project.details, logo=b"\x89PNG")), tmp_path)
    assert set(page.values("href")) == {f"#{name}" for name in page.values("id")}
    assert page.values("src") == ["data:image/png;base64,iVBORw=="]
    assert {"Maths", "Recreio  08:40–09:00", "The office"} <= set(page.texts)
    assert "2" in page.values("rowspan")
    assert "1 lesson is not placed" in page.warnings[0].message


def test_text_stays_text(tmp_path):
    page = Page(school(AWKWARD), tmp_path)
    assert [tag for tag, _attributes in page.tags] == [
        tag for tag, _attributes in Page(school(), tmp_path).tags
    ]
    assert {AWKWARD[name] for name in ("6A", "Art", "Made-up School")} <= set(page.texts)


def test_it_is_in_the_chosen_language(tmp_path):
    with speaking("pt-BR"):
        page = Page(school(), tmp_path)
    assert (page.values("lang"), "Por turma" in page.texts) == (["pt-BR"], True)
