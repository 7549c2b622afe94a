from pathlib import Path
from xml.etree.ElementTree import Element

import pytest

from engine.errors import InputError
from engine.formats import registry, safe_xml
from engine.formats.interface import Source


def source(text, encoding="utf-8"):
    return Source(Path("school.xml"), text.encode(encoding))


@pytest.mark.parametrize(
    ("declared", "actual"),
    [
        ("UTF-8", "utf-8"),
        ("UTF-8", "utf-8-sig"),
        ("UTF-16", "utf-16"),
        ("windows-1252", "utf-8"),
        ("windows-1252", "cp1252"),
        ("windows-1250", "cp1250"),
        ("UTF-8", "utf-16"),
        ("UTF-16", "utf-8"),
        ("UTF-8", "cp1252"),
        ("ISO-8859-1", "utf-8-sig"),
    ],
)
def test_marks_and_declarations_are_honoured_and_stale_ones_survived(declared, actual):
    document = source(f'\n<?xml version="1.0" encoding="{declared}"?><name>José</name>', actual)
    assert document.xml.text == "José"


def test_a_named_dtd_is_tolerated_and_not_read(tmp_path):
    dtd = tmp_path / "school.dtd"
    dtd.write_text('<!ATTLIST school read CDATA "yes">', encoding="utf-8")
    root = source(f'<!DOCTYPE school PUBLIC "-//X//EN" "{dtd.as_uri()}"><school/>').xml
    assert (root.tag, root.attrib) == ("school", {})


@pytest.mark.parametrize(
    "declaration",
    [
        '<!ENTITY a "aa"><!ENTITY b "&a;&a;">',
        '<!ENTITY b SYSTEM "beside.txt">',
        '<!ATTLIST x big CDATA "aaaa">',
    ],
)
def test_what_could_swell_a_document_is_refused(declaration):
    with pytest.raises(InputError, match="entities"):
        safe_xml.parse(f"<!DOCTYPE x [{declaration}]><x>&b;</x>")


@pytest.mark.parametrize("text", ["<a>" * 1_000_000, "<r>" + "<a>" * 70 + "</a>" * 70 + "<b/></r>"], ids=len)
def test_deep_nesting_is_refused(text):
    with pytest.raises(InputError, match="64 levels"):
        safe_xml.parse(text)


def test_a_cut_file_names_its_last_line():
    with pytest.raises(InputError, match="line 3"):
        safe_xml.parse("<a>\n<b/>\n<c")


@pytest.mark.parametrize(
    ("reading", "complaint"),
    [
        (lambda event: safe_xml.integer(event, "Duration"), '<Duration> is "two"'),
        (lambda event: safe_xml.integer(event, "@size", most=9), 'size is "10"'),
        (lambda event: safe_xml.value(event, "@name"), "name is missing"),
        (lambda event: safe_xml.child(event, "Time"), "<Time> is missing"),
        (lambda event: safe_xml.lookup(event, "@id", {}), 'id refers to "e2"'),
    ],
)
def test_a_fault_names_the_file_line_and_element(reading, complaint):
    document = source('<r>\n<Event id="e1"/>\n<Event id="e2" size="10"><Duration>two</Duration></Event></r>')
    with pytest.raises(InputError) as caught, registry.reading(document):
        reading(document.xml[1])
    assert str(caught.value).startswith(f'school.xml, line 3, <Event id="e2">: {complaint}')


def test_written_xml_reads_back_whatever_the_text():
    root = Element("teacher", name='A & "B" <\x07ç>')
    assert Source(Path(), safe_xml.to_bytes(root)).xml.get("name") == 'A & "B" <ç>'
