"""Records, objects and the members of modules."""

from __future__ import annotations

from qlang.runtime.iteration import unwrap
from qlang.runtime.modules import Module, make_record
from qlang.runtime.objects.copying import copy_module
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import Equation, List, Typed
from qlang.terms.values import NULL, Value, sequence, symbol

QUATERNIONS = "carries"


@builtin("Record(name = value, ...)", {"r := Record('a' = 1, 'b'): r:-b := j: r:-a + r:-b": "1 + j"})
def record(session: Session, *fields: Value, subscripts: Value = ()) -> Value:
    """A module that only holds values. Record[r](...) starts from the fields of r."""
    values: dict[str, Value | None] = {}
    for source in (*subscripts, *fields):
        if isinstance(base := unwrap(session, source), Module):
            values |= {name: session.lookup(member) for name, member in base.exported_names().items()}
        elif source not in subscripts:
            declared, value = (source.left, source.right) if type(source) is Equation else (source, None)
            if (name := word_of(declared.left if type(declared) is Typed else declared)) is None:
                raise QlangError("the name of a field is expected, but received %1", declared, hint="put it in quotes")
            values[name] = value
        elif source is not symbol("packed"):
            raise QlangError("Record does not understand the index %1", source)
    return make_record(session, values)


@builtin(
    "Object(prototype, ...)",
    {"module P() option object; export n := 1; end module: q := Object(P): q:-n := 2: P:-n, q:-n": "1, 2"},
)
def new_object(session: Session, prototype: Module, *arguments: Value) -> Value:
    """A copy of an object, which its ModuleCopy method then sets up from the arguments."""
    if not prototype.is_object:
        raise QlangError("invalid input: expected an object, but received %1", prototype)
    result = copy_module(prototype)
    if (method := prototype.method("ModuleCopy")) is not None:
        session.resolve(method).call(session, (result, prototype, *arguments), method)
    elif arguments:
        raise QlangError("the object has no ModuleCopy to take the argument %1", arguments[0])
    return result


@builtin("exports(M, instance, static, all)", {"exports(Record('a', 'b'))": "a, b"})
def exports(
    session: Session,
    package: Value,
    *,
    instance: bool = False,
    static: bool = False,
    all_: bool = False,
    string: bool = False,
) -> Value:
    """The global names of a module's exports, or with `instance` the exports themselves."""
    module = session.imports.package(package)
    names = [
        name for name in session.imports.offered(module, module.exports) if all_ or (name in module.static) == static
    ]
    return sequence([name if string else module.members[name] if instance else symbol(name) for name in names])


@builtin("packages()", {"packages()": "[Quaternions]"})
def loaded_packages(session: Session) -> Value:
    """The packages that `with` has loaded."""
    return List(symbol(package.label or "") for package in session.imports.loaded)


@builtin("addressof(e)", {"A := <1>: evalb(addressof(A) = addressof(copy(A)))": "false"})
def address_of(session: Session, e: Value = NULL) -> int:
    """An integer that is the same for two values exactly when they are the same value."""
    addresses = session.state(_Addresses)
    return addresses.setdefault(e, 8 * len(addresses) + 8)


class _Addresses(dict[Value, int]):
    pass
