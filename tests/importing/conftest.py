from tests.support.window import window

__all__ = ["window"]
