package dev.invstream.format.btor2;

import dev.invstream.format.Names;
import dev.invstream.system.InexpressibleException;
import dev.invstream.system.Machine;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.SmtText;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a system over words and arrays as BTOR2. */
public final class Btor2Writer {
  private static final Map<Op, String> RENAMED =
      Map.ofEntries(
          Map.entry(Op.IMPLIES, "implies"),
          Map.entry(Op.EQ, "eq"),
          Map.entry(Op.BVSHL, "sll"),
          Map.entry(Op.BVLSHR, "srl"),
          Map.entry(Op.BVASHR, "sra"),
          Map.entry(Op.BVULE, "ulte"),
          Map.entry(Op.BVSLE, "slte"),
          Map.entry(Op.EXTRACT, "slice"),
          Map.entry(Op.ZERO_EXTEND, "uext"),
          Map.entry(Op.SIGN_EXTEND, "sext"),
          Map.entry(Op.SELECT, "read"),
          Map.entry(Op.STORE, "write"));

  private final StringBuilder text = new StringBuilder();
  private final Map<Sort, Integer> sorts = new HashMap<>();
  private final Map<Term, Integer> nodes = new HashMap<>();
  private final Names names = new Names();
  private int lines;

  private Btor2Writer() {}

  /** Throws {@link InexpressibleException} for arithmetic, functions and quantifiers. */
  public static String write(TransitionSystem system) {
    return new Btor2Writer().text(new Machine(system));
  }

  private String text(Machine machine) {
    machine.inputs().forEach(input -> declare("input", input));
    for (Machine.Register register : machine.registers()) {
      Term reset = register.reset();
      // A reset value must come before its state.
      int value = reset == null ? 0 : node(reset.isConst() ? reset : reset.arg(0));
      int state = declare("state", register.variable());
      if (reset != null) {
        line("init " + sort(reset.sort()) + " " + state + " " + value);
      }
    }
    for (Machine.Register register : machine.registers()) {
      line(
          "next "
              + sort(register.next().sort())
              + " "
              + node(register.variable())
              + " "
              + node(register.next()));
    }
    Walk.conjuncts(machine.constraint())
        .forEach(constraint -> line("constraint " + node(constraint)));
    for (Property property : machine.system().properties()) {
      if (property instanceof Property.Invariant invariant) {
        line("bad " + node(machine.system().terms().not(invariant.formula())));
      } else if (property instanceof Property.Liveness liveness) {
        List<Term> recurring =
            liveness.recurring().isEmpty()
                ? List.of(machine.system().terms().bool(true))
                : liveness.recurring();
        line(
            "justice "
                + recurring.size()
                + recurring.stream()
                    .map(formula -> " " + node(formula))
                    .collect(Collectors.joining()));
      } else {
        throw new InexpressibleException("BTOR2 cannot express the LTL property " + property.id());
      }
    }
    return text.toString();
  }

  private int declare(String tag, Term variable) {
    int id =
        line(
            tag
                + " "
                + sort(variable.sort())
                + " "
                + names.claim(variable.name().replaceAll("[\\s;\\u00a0]", "_")));
    nodes.put(variable, id);
    return id;
  }

  private int sort(Sort sort) {
    Sort word = sort.isBool() ? new Sort.BitVec(1) : sort;
    Integer id = sorts.get(word);
    if (id == null && word instanceof Sort.BitVec bits) {
      id = line("sort bitvec " + bits.width());
    } else if (id == null && word instanceof Sort.Array array) {
      id = line("sort array " + sort(array.index()) + " " + sort(array.element()));
    } else if (id == null) {
      throw new InexpressibleException("BTOR2 cannot express the sort " + SmtText.of(sort));
    }
    sorts.put(word, id);
    return id;
  }

  private int node(Term root) {
    return Walk.fold(
        root,
        nodes,
        (term, args) -> {
          int sort = sort(term.sort());
          String name = RENAMED.getOrDefault(term.op(), term.op().symbol().replaceFirst("^bv", ""));
          return switch (term.op()) {
            case CONST -> line("const " + sort + " " + Btor2Witness.bits(term));
            case AND, OR ->
                args.stream()
                    .reduce((a, b) -> line(name + " " + sort + " " + a + " " + b))
                    .orElseThrow();
            case CONST_ARRAY -> constantArray(term, sort, args.get(0));
            case VAR, BOUND, APPLY, FORALL, EXISTS, LAMBDA ->
                throw new InexpressibleException("BTOR2 cannot express quantifiers or functions");
            default ->
                line(
                    name
                        + " "
                        + sort
                        + Stream.concat(args.stream(), term.indices().stream())
                            .map(arg -> " " + arg)
                            .collect(Collectors.joining()));
          };
        });
  }

  /** BTOR2 has a constant array only as the reset value of a state. */
  private int constantArray(Term array, int sort, int element) {
    if (!array.arg(0).isConst()) {
      throw new InexpressibleException(
          "BTOR2 cannot express an array filled with a value that varies");
    }
    int state = line("state " + sort);
    line("init " + sort + " " + state + " " + element);
    line("next " + sort + " " + state + " " + state);
    return state;
  }

  private int line(String content) {
    text.append(++lines).append(' ').append(content).append('\n');
    return lines;
  }
}
