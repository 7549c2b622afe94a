"""Lessons that meet at once each have their own room, and each is compared with what follows."""

from tests.support.notation import cost_of, courses, rule

SAME_ROOM = rule("same-room-if-consecutive", who=courses("A", "B", "C"))


def test_a_change_of_room_is_not_hidden_by_a_lesson_that_stays():
    assert cost_of({"A": "Mon1@R1", "B": "Mon1@R2", "C": "Mon2@R1"}, SAME_ROOM) == (0, 1)


def test_lessons_at_once_in_two_rooms_cost_nothing():
    assert cost_of({"A": "Mon1@R1", "B": "Mon1@R2", "C": "Mon3@R1"}, SAME_ROOM) == (0, 0)
