"""Whom a rule is for. A rule that serves both teachers and classes is written once and mixed with each."""

from engine.weekly.model import Kind
from engine.weekly.rules.base import ResourceRule, Topic
from engine.weekly.rules.lookups import PUPILS


class ForTeachers(ResourceRule):
    topic = Topic.TEACHER
    kinds = (Kind.TEACHER,)


class ForClasses(ResourceRule):
    """Each combination of a class's groups is a target, and so is each student."""

    topic = Topic.CLASS
    kinds = PUPILS


class ForRooms(ResourceRule):
    topic = Topic.ROOM
    kinds = (Kind.ROOM,)
