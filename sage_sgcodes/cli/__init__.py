"""The ``sgcodes`` command."""
