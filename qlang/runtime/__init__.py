"""Sessions, scopes, procedures, modules, types and the registry of commands."""
