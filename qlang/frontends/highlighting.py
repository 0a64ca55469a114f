"""The Pygments entry point. Installations record this module's name, so it must stay."""

from qlang.frontends.editing.highlighting import QlangLexer

__all__ = ["QlangLexer"]
