package dev.invstream.solver.z3;

import com.microsoft.z3.Native;
import com.microsoft.z3.enumerations.Z3_ast_kind;
import com.microsoft.z3.enumerations.Z3_decl_kind;
import com.microsoft.z3.enumerations.Z3_sort_kind;
import dev.invstream.format.smt.RootObjects;
import dev.invstream.term.Operators;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.SortException;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the quantifier-free terms that Z3 answers with: values, and the lemmas of Spacer. */
final class Z3Reader {
  private final Z3Context context;
  private final Terms terms;
  private final long c;
  private final List<Term> parameters;
  private final Map<Long, Term> memo = new HashMap<>();

  /** Z3's free variable number i is read as {@code parameters.get(i)}. */
  Z3Reader(Z3Context context, List<Term> parameters) {
    this.context = context;
    this.terms = context.terms;
    this.c = context.handle;
    this.parameters = parameters;
  }

  /** Empty if the term uses something we do not have. The caller holds a reference to it. */
  Optional<Term> read(long root) {
    Deque<Long> stack = new ArrayDeque<>(List.of(root));
    while (!stack.isEmpty()) {
      long ast = stack.element();
      boolean application = Native.getAstKind(c, ast) == Z3_ast_kind.Z3_APP_AST.toInt();
      List<Term> args = new ArrayList<>();
      int count = application ? Native.getAppNumArgs(c, ast) : 0;
      for (int i = 0; i < count; i++) {
        long arg = Native.getAppArg(c, ast, i);
        Term known = memo.get(arg);
        if (known == null) {
          stack.push(arg);
        } else {
          args.add(known);
        }
      }
      if (args.size() == count) {
        Term term = application ? application(ast, args) : leaf(ast);
        if (term == null) {
          return Optional.empty();
        }
        memo.put(stack.pop(), term);
      }
    }
    return Optional.ofNullable(memo.get(root));
  }

  private @Nullable Term leaf(long ast) {
    int kind = Native.getAstKind(c, ast);
    if (kind == Z3_ast_kind.Z3_VAR_AST.toInt()) {
      int index = Native.getIndexValue(c, ast);
      return index < parameters.size() ? parameters.get(index) : null;
    }
    Sort sort =
        kind == Z3_ast_kind.Z3_NUMERAL_AST.toInt() && !Native.isAlgebraicNumber(c, ast)
            ? sort(Native.getSort(c, ast))
            : null;
    return sort == null
        ? null
        : terms.constant(Rational.parse(Native.getNumeralString(c, ast)), sort);
  }

  private @Nullable Sort sort(long sort) {
    return switch (Z3_sort_kind.fromInt(Native.getSortKind(c, sort))) {
      case Z3_BOOL_SORT -> Sort.BOOL;
      case Z3_INT_SORT -> Sort.INT;
      case Z3_REAL_SORT -> Sort.REAL;
      case Z3_BV_SORT -> new Sort.BitVec(Native.getBvSortSize(c, sort));
      case Z3_ARRAY_SORT -> {
        Sort index = sort(Native.getArraySortDomain(c, sort));
        Sort element = sort(Native.getArraySortRange(c, sort));
        yield index == null || element == null ? null : new Sort.Array(index, element);
      }
      default -> null;
    };
  }

  private @Nullable Term application(long ast, List<Term> args) {
    long declaration = Native.getAppDecl(c, ast);
    Z3_decl_kind kind = Z3_decl_kind.fromInt(Native.getDeclKind(c, declaration));
    return switch (kind) {
      case Z3_OP_UNINTERPRETED -> context.variable(ast);
      case Z3_OP_AGNUM -> RootObjects.parse(terms, Native.astToString(c, ast)).orElse(null);
      case Z3_OP_TRUE, Z3_OP_FALSE -> terms.bool(kind == Z3_decl_kind.Z3_OP_TRUE);
      case Z3_OP_CONST_ARRAY ->
          sort(Native.getSort(c, ast)) instanceof Sort.Array array
              ? terms.constArray(array, args.get(0))
              : null;
      case Z3_OP_EXTRACT ->
          terms.extract(
              Native.getDeclIntParameter(c, declaration, 0),
              Native.getDeclIntParameter(c, declaration, 1),
              args.get(0));
      default -> operator(Native.getSymbolString(c, Native.getDeclName(c, declaration)), args);
    };
  }

  private @Nullable Term operator(String name, List<Term> args) {
    try {
      return new Operators(terms)
          .apply(name.equals("if") ? "ite" : name, List.of(), args)
          .orElse(null);
    } catch (SortException e) {
      return null;
    }
  }
}
