package dev.invstream.domain;

import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One element for each valuation of some predicates, made when a point first falls there.
 *
 * @param cells the domain for a valuation
 */
public record Partitioned(List<Term> predicates, Function<List<Boolean>, Domain> cells)
    implements Domain {
  @Override
  public Element of(Point point) {
    return new Cells(this, Map.of(), List.of()).join(point);
  }

  @Override
  public Element hull(List<Point> points) {
    Map<List<Boolean>, List<Point>> groups =
        points.stream()
            .collect(Collectors.groupingBy(this::key, LinkedHashMap::new, Collectors.toList()));
    Cells hull = new Cells(this, Map.of(), List.of());
    for (Map.Entry<List<Boolean>, List<Point>> group : groups.entrySet()) {
      hull = hull.with(group.getKey(), cells.apply(group.getKey()).hull(group.getValue()));
    }
    return hull;
  }

  private List<Boolean> key(Point point) {
    return predicates.stream().map(point::isTrue).toList();
  }

  @Override
  public boolean needsAllPoints() {
    return cells.apply(Collections.nCopies(predicates.size(), true)).needsAllPoints();
  }

  private record Cell(Element element, Constraint.Guarded constraint) {}

  private record Cells(Partitioned domain, Map<List<Boolean>, Cell> cells, List<Constraint> reached)
      implements Element {
    @Override
    public Element join(Point point) {
      return update(point, element -> element.join(point));
    }

    @Override
    public Element widen(Point point) {
      return update(point, element -> element.widen(point));
    }

    private Element update(Point point, UnaryOperator<Element> grow) {
      List<Boolean> key = domain.key(point);
      Cell old = cells.get(key);
      return with(
          key, old == null ? domain.cells().apply(key).of(point) : grow.apply(old.element()));
    }

    Cells with(List<Boolean> key, Element element) {
      List<Term> predicates = domain.predicates();
      List<Constraint.Literal> guard =
          IntStream.range(0, key.size())
              .mapToObj(i -> new Constraint.Literal(predicates.get(i), key.get(i)))
              .toList();
      Map<List<Boolean>, Cell> updated = new LinkedHashMap<>(cells);
      updated.put(key, new Cell(element, new Constraint.Guarded(guard, element.constraints())));
      if (cells.containsKey(key)) {
        return new Cells(domain, updated, reached);
      }
      boolean all = key.size() < Integer.SIZE - 1 && updated.size() == 1 << key.size();
      return new Cells(
          domain,
          updated,
          all
              ? List.of()
              : List.of(
                  new Constraint.AnyOf(
                      updated.values().stream().map(cell -> cell.constraint().guard()).toList())));
    }

    @Override
    public List<Constraint> constraints() {
      List<Constraint> constraints = new ArrayList<>(reached);
      cells.values().forEach(cell -> constraints.add(cell.constraint()));
      return constraints;
    }

    @Override
    public List<Constraint> neighbourhood() {
      return cells.values().stream()
          .<Constraint>mapMulti(
              (cell, into) -> {
                List<Constraint> near = cell.element().neighbourhood();
                if (!near.isEmpty()) {
                  into.accept(new Constraint.Guarded(cell.constraint().guard(), near));
                }
              })
          .toList();
    }
  }
}
