package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Limits;
import dev.invstream.format.Source;
import dev.invstream.system.encoding.Layout;
import dev.invstream.term.Sort;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The declared and defined sorts of a text. */
public final class SortTable {
  private final Source source;
  private final Literals literals;
  private final Map<String, Sort> plain =
      new HashMap<>(Map.of("Bool", Sort.BOOL, "Int", Sort.INT, "Real", Sort.REAL));
  private final Map<String, Alias> aliases = new HashMap<>();
  private int parts;

  private record Alias(List<String> parameters, SExpr body) {}

  SortTable(Source source, Literals literals) {
    this.source = source;
    this.literals = literals;
  }

  /** Returns whether the sort is new. */
  boolean know(String name, Sort sort) {
    return plain.putIfAbsent(name, sort) == null;
  }

  /** {@code (declare-sort name 0)}. */
  public void declare(SExpr command) throws InputException {
    if (command.size() < 2
        || command.size() > 3
        || (command.size() == 3 && literals.index(command.get(2)) != 0)) {
      throw source.error(
          command.offset(),
          "expected (declare-sort NAME 0); sorts with parameters are not supported");
    }
    String name = newName(command.get(1));
    know(name, new Sort.Uninterpreted(name));
  }

  /** {@code (define-sort name (parameters) sort)}. */
  public void define(SExpr command) throws InputException {
    if (command.size() != 4 || !command.get(2).isList()) {
      throw source.error(command.offset(), "expected (define-sort NAME (PARAMETERS) SORT)");
    }
    aliases.put(
        newName(command.get(1)),
        new Alias(command.get(2).items().stream().map(SExpr::text).toList(), command.get(3)));
  }

  String newName(SExpr name) throws InputException {
    if (!name.isSymbol() || plain.containsKey(name.text()) || aliases.containsKey(name.text())) {
      throw source.error(name.offset(), "expected a new name for the sort");
    }
    return name.text();
  }

  public Sort read(SExpr sort) throws InputException {
    parts = 0;
    return read(sort, Map.of());
  }

  /** The recursion is bounded by {@link Limits#SORT_SIZE}. */
  private Sort read(SExpr sort, Map<String, Sort> parameters) throws InputException {
    String name = sort.size() > 0 ? sort.get(0).text() : sort.text();
    Sort known = sort.isSymbol() ? parameters.getOrDefault(name, plain.get(name)) : null;
    parts += known == null ? 1 : size(known);
    if (parts > Limits.SORT_SIZE) {
      throw source.error(
          sort.offset(), "this sort has more parts than the limit of " + Limits.SORT_SIZE);
    } else if (known != null) {
      return known;
    } else if (name.equals("_") && sort.size() == 3 && sort.get(1).text().equals("BitVec")) {
      return new Sort.BitVec(literals.width(sort.get(2), literals.index(sort.get(2))));
    } else if (name.equals("Array") && sort.size() == 3) {
      return encodable(
          sort, new Sort.Array(read(sort.get(1), parameters), read(sort.get(2), parameters)));
    }
    Alias alias = aliases.get(name);
    if (alias == null || alias.parameters().size() != Math.max(0, sort.size() - 1)) {
      throw source.error(
          sort.offset(),
          "unknown or unsupported sort "
              + Source.quote(name.equals("_") && sort.size() > 1 ? sort.get(1).text() : name));
    }
    Map<String, Sort> arguments = new HashMap<>();
    for (int i = 1; i < sort.size(); i++) {
      arguments.put(alias.parameters().get(i - 1), read(sort.get(i), parameters));
    }
    return read(alias.body(), arguments);
  }

  private static int size(Sort sort) {
    return sort.isScalar() ? 1 : 1 + sort.parts().stream().mapToInt(SortTable::size).sum();
  }

  /** The sort, unless its use of datatypes has no encoding. Its parts have been checked. */
  public <S extends Sort> S encodable(SExpr where, S sort) throws InputException {
    if (!sort.hasDatatype()) {
      return sort;
    } else if (size(sort) > Limits.SORT_SIZE) {
      throw source.error(
          where.offset(), "this sort has more parts than the limit of " + Limits.SORT_SIZE);
    } else if (Layout.width(sort) > Limits.ENCODED_VARIABLES) {
      throw source.error(
          where.offset(),
          "this sort stands for more variables than the limit of " + Limits.ENCODED_VARIABLES);
    }
    Optional<String> obstacle = Layout.obstacle(sort);
    if (obstacle.isPresent()) {
      throw source.error(where.offset(), obstacle.get());
    }
    return sort;
  }
}
