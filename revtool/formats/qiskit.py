"""Qiskit's circuits, with the qubits laid out as in OpenQASM."""

from dataclasses import replace
from typing import Any

from revtool.formats.qasm import registers as layouts
from revtool.formats.qasm.calls import ADVICE
from revtool.formats.qasm.layout import swaps, with_layout
from revtool.formats.qasm.reading import frame_of
from revtool.formats.qasm.registers import DATA, WORK
from revtool.formats.qasm.scope import laid_out
from revtool.formats.spelled import amplitudes
from revtool.formats.spelled.decoding import (
    NotClassicalError,
    decoded,
    dropping,
    final_measurements,
)
from revtool.formats.spelled.steps import Action, Step, built_in, raised
from revtool.formats.syntax import Warn
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.errors import InputError
from revtool.model.gate import Kind
from revtool.model.labels import distinct_names
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.quantum import CliffordT
from revtool.runtime import late

_BASES = {Kind.V: "SXGate", Kind.V_INVERSE: "SXdgGate", Kind.Z: "ZGate"}
_IS_NAMED, _IS_PHASE = "revtool_named_registers", "revtool_phase"  # keys of the metadata


def write(item: Circuit | CliffordT, has_names: bool | None = None) -> Any:
    """By default the registers have names if the circuit is from a Python function."""
    qiskit, circuit = _circuits(), item if isinstance(item, Circuit) else item.source
    is_named = layouts.is_named(circuit) and has_names is not False
    marks = {_IS_NAMED: is_named, _IS_PHASE: circuit.contract == PHASE_NAME}
    result, qubits = (
        qiskit.QuantumCircuit(metadata={k: x for k, x in marks.items() if x}),
        dict[int, Any](),
    )
    for name, lines in (layouts.named if is_named or has_names else layouts.plain)(circuit):
        kind = qiskit.AncillaRegister if name == WORK else qiskit.QuantumRegister
        result.add_register(register := kind(len(lines), name))
        qubits |= dict(zip(lines, register, strict=True))
    if isinstance(item, Circuit):
        for gate in pins_of(circuit.without_peres().gates):
            _append(result, gate, [qubits[line] for line in gate.lines])
        return result
    if item.bits:
        names = distinct_names([*(each.name for each in result.qregs), "m"], "(?!)")
        result.add_register(qiskit.ClassicalRegister(item.bits, names[-1]))
    for name, lines, bit in item.operations:
        add, operands = getattr(result, name), [qubits[line] for line in lines]
        if bit is None:
            add(*operands)
        elif name == "measure":
            add(*operands, bit)
        else:
            with result.if_test((result.clbits[bit], True)):
                add(*operands)
    return result


def _append(result: Any, gate: Pins, qubits: list[Any]) -> None:
    name = _BASES.get(gate.kind, "SwapGate" if len(gate.targets) == 2 else "XGate")
    base, controls = getattr(late.qiskit_gates, name)(), len(gate.positive + gate.negative)
    state = (1 << len(gate.positive)) - 1
    result.append(base.control(controls, None, state, False) if controls else base, qubits)


def read(source: Any, warn: Warn, is_phase: bool = False) -> Circuit:
    if not isinstance(source, _circuits().QuantumCircuit) or not source.qubits:
        raise InputError("give a QuantumCircuit of Qiskit's that has a qubit")
    sizes = {register.name: len(register) for register in source.qregs}
    if [qubit for register in source.qregs for qubit in register] != source.qubits:
        sizes = {DATA: len(source.qubits)}
    is_named = bool(source.metadata.get(_IS_NAMED))
    registers, steps, numbers = laid_out(sizes, is_named), list[Step](), list[int]()
    lines = dict(zip(source.qubits, (x for each in registers.values() for x in each), strict=True))
    for number, item in enumerate(source.data):
        own = [lines[qubit] for qubit in item.qubits]
        steps += (x.placed(own) for x in _steps(item.operation) if not x.is_global_phase)
        numbers += [number] * (len(steps) - len(numbers))
    final = final_measurements(steps)
    kept, frame = [at for at in range(len(steps)) if at not in final], frame_of(registers, is_named)
    if is_phase := is_phase or bool(source.metadata.get(_IS_PHASE)):
        frame = replace(frame, contract=PHASE_NAME)
    try:
        gates = decoded((steps[at] for at in kept), frame.lines, len(kept), keeps_signs=is_phase)
    except NotClassicalError as error:
        name = source.data[number := numbers[kept[error.at]]].name
        raise InputError(f"instruction {number}, {name!r}, is not classical; {ADVICE}") from None
    if final:
        warn(dropping(len({steps[at].pins for at in final})), None)
    circuit = frame.with_gates(stored(gates, len(lines)))
    if (layout := source.layout) is None:
        return circuit
    starts, ends = layout.initial_index_layout(False), layout.final_index_layout(False)
    return with_layout(circuit, registers, starts, ends)


def _steps(gate: Any) -> list[Step]:
    """A step with a matrix is left wherever the gate is not classical."""
    qiskit, count = _circuits(), gate.num_qubits
    if isinstance(gate, qiskit.Barrier):
        return []
    if isinstance(gate, qiskit.Measure):
        return [Step(Pins((0,)), action=Action.MEASURE)]
    if getattr(gate, "_condition", None) is not None:  # Qiskit 1 keeps a `c_if` on the gate itself.
        return _unknown(count)
    if isinstance(gate, qiskit.AnnotatedOperation):
        return _modified(_steps(gate.base_op), gate.base_op.num_qubits, gate.modifiers)
    # A `cu` has a phase that its base gate lacks.
    if isinstance(gate, qiskit.ControlledGate) and not isinstance(gate, late.qiskit_gates.CUGate):
        base, controls = gate.base_gate, gate.num_ctrl_qubits
        if controls + base.num_qubits == count:
            under = qiskit.ControlModifier(controls, gate.ctrl_state)
            return _modified(_steps(base), base.num_qubits, [under])
    if not isinstance(gate, qiskit.Instruction) or gate.is_parameterized():
        return _unknown(count)
    if ".standard_gates." in gate.base_class.__module__:  # a user may give any name
        angles = [float(angle) for angle in gate.params]
        if (steps := built_in(gate.name, angles, count)) is not None:
            return steps
    if isinstance(gate, late.qiskit_gates.PermutationGate):
        return list(map(Step, swaps(list(map(int, gate.pattern)))))
    body = getattr(gate, "definition", None)
    if body is None or body.clbits or body.parameters:
        return _unknown(count)
    steps = built_in("gphase", [float(body.global_phase)], 0) or [] if body.global_phase else []
    for item in body.data:
        lines = [body.find_bit(qubit).index for qubit in item.qubits]
        steps += (step.placed(lines) for step in _steps(item.operation))
    return list(amplitudes.classical(steps))


def _unknown(qubits: int) -> list[Step]:
    """A matrix of zeros, which nothing can make classical again."""
    return [Step(Pins((0,)), (0, 0, 0, 0))] if qubits else []


def _modified(steps: list[Step], qubits: int, modifiers: list[Any]) -> list[Step]:
    for modifier in modifiers:
        if count := getattr(modifier, "num_ctrl_qubits", 0):
            signs = [bool(modifier.ctrl_state >> i & 1) for i in range(count)]
            steps = [step.placed(range(count + qubits), signs) for step in steps]
            qubits += count
        elif (power := getattr(modifier, "power", -1)) != int(power):
            return _unknown(qubits)
        else:
            steps = raised(steps, int(power))
    return steps


def _circuits() -> Any:
    try:
        return late.qiskit_circuits
    except ImportError:
        raise InputError(
            "Qiskit is not installed; run pip install '.[qiskit]' in a clone"
        ) from None
