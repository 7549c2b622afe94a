import pytest

from tools import translations
from tools.translations import Message

HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'


@pytest.fixture
def examine(tmp_path):
    def run(source, **catalogues):
        (tmp_path / "code.py").write_text(source, encoding="utf-8")
        for name, entries in catalogues.items():
            (tmp_path / f"{name}.po").write_text(HEADER + entries, encoding="utf-8")
        return translations.examine([tmp_path], tmp_path)

    return run


def test_everything_a_user_reads_is_in_portuguese():
    findings = translations.examine(translations.SOURCES, translations.CATALOGUES / "pt_BR")
    assert findings.missing == []
    assert findings.faults == []
    assert findings.unused == []


def test_missing_entries_are_found_in_every_kind_of_call(examine):
    source = '_("a"); N_("b" "c"); i18n.ngettext("d", "ds", n); _("e" if x else "f"); _(variable); _("done")'
    findings = examine(source, one='msgid "done"\nmsgstr "feito"\n\nmsgid "a"\nmsgstr ""\n')
    assert findings.missing == [Message("a"), Message("bc"), Message("d", "ds"), Message("e"), Message("f")]


def test_a_plural_is_missing_where_only_its_singular_is_translated(examine):
    findings = examine('ngettext("day", "days", n)', one='msgid "day"\nmsgstr "dia"\n')
    assert 'msgid_plural "days"' in translations.as_entry(findings.missing[0])


@pytest.mark.parametrize("call", ['_(f"{x}")', '_("{x}".format(x=1))', '_("a" + x)'])
def test_text_assembled_before_translation_is_a_fault(examine, call):
    assert "code.py:1" in examine(call).faults[0]


def test_a_changed_placeholder_is_a_fault(examine):
    findings = examine('_("Hi {name}")', one='msgid "Hi {name}"\nmsgstr "Oi {nome}"\n')
    assert "placeholders" in findings.faults[0]


def test_catalogues_may_not_disagree(examine):
    findings = examine(
        '_("Class")', one='msgid "Class"\nmsgstr "Turma"\n', two='msgid "Class"\nmsgstr "Classe"\n'
    )
    assert findings.faults == ["'Class' is 'Turma' in one.po but 'Classe' in two.po"]


def test_an_entry_that_no_source_uses_is_listed(examine):
    assert examine("", one='msgid "Old"\nmsgstr "Velho"\n').unused == ["one.po: 'Old' is not used"]
