package dev.invstream.solver.z3;

import com.microsoft.z3.Native;
import dev.invstream.solver.BackendException;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One Z3 context, and our terms in it. It uses the binding's raw handles, which are several times
 * cheaper than its objects. Every translated term is held until the context is closed.
 */
final class Z3Context {
  final long handle;
  final Terms terms;
  private final Map<Term, Long> asts = new HashMap<>();
  private final Map<Sort, Long> sorts = new HashMap<>();
  private final Map<Long, Term> variables = new HashMap<>();

  private boolean linear = true;
  private final AtomicInteger users = new AtomicInteger(1);

  Z3Context(Terms terms) {
    this.terms = terms;
    long config = Native.mkConfig();
    handle = Native.mkContextRc(config);
    Native.delConfig(config);
    Native.setInternalErrorHandler(handle);
  }

  long ast(Term root) {
    return Walk.fold(
        root,
        asts,
        (term, args) -> {
          long[] operands = new long[args.size()];
          Arrays.setAll(operands, args::get);
          linear &=
              switch (term.op()) {
                case MUL -> operands.length == 2 && term.arg(0).isConst();
                case IDIV, MOD -> term.arg(1).isConst();
                case DIV, TO_INT, BOUND, APPLY -> false;
                default -> term.sort() instanceof Sort.Basic;
              };
          return hold(build(term, operands));
        });
  }

  /** Whether all terms so far are Boolean or linear arithmetic. */
  boolean isLinear() {
    return linear;
  }

  /** The variable that a handle stands for, if it is one of ours. */
  @Nullable Term variable(long ast) {
    return variables.get(ast);
  }

  long hold(long ast) {
    Native.incRef(handle, ast);
    return ast;
  }

  long symbol(String name) {
    return Native.mkStringSymbol(handle, name);
  }

  /** Parameters with one reference, which the caller releases. */
  long parameters(Map<String, Object> settings) {
    long parameters = Native.mkParams(handle);
    Native.paramsIncRef(handle, parameters);
    settings.forEach(
        (name, value) -> {
          if (value instanceof Boolean flag) {
            Native.paramsSetBool(handle, parameters, symbol(name), flag);
          } else if (value instanceof Integer number) {
            Native.paramsSetUint(handle, parameters, symbol(name), number);
          } else {
            Native.paramsSetSymbol(handle, parameters, symbol(name), symbol(value.toString()));
          }
        });
    return parameters;
  }

  long sort(Sort sort) {
    Long known = sorts.get(sort);
    if (known != null) {
      return known;
    }
    long made;
    if (sort instanceof Sort.BitVec word) {
      made = Native.mkBvSort(handle, word.width());
    } else if (sort instanceof Sort.Array array) {
      made = Native.mkArraySort(handle, sort(array.index()), sort(array.element()));
    } else if (sort instanceof Sort.Uninterpreted) {
      made = Native.mkUninterpretedSort(handle, symbol("S" + sorts.size()));
    } else {
      made =
          sort.isBool()
              ? Native.mkBoolSort(handle)
              : sort.isInt() ? Native.mkIntSort(handle) : Native.mkRealSort(handle);
    }
    sorts.put(sort, hold(made));
    return made;
  }

  private long declare(Term variable) {
    long name = Native.mkIntSymbol(handle, variable.id());
    if (variable.sort() instanceof Sort.Signature function) {
      long[] domain = function.parameters().stream().mapToLong(this::sort).toArray();
      return Native.mkFuncDecl(
          handle, symbol("f" + variable.id()), domain.length, domain, sort(function.result()));
    }
    long constant = Native.mkConst(handle, name, sort(variable.sort()));
    variables.put(constant, variable);
    return constant;
  }

  private long build(Term term, long[] a) {
    long c = handle;
    int last = a.length - 1;
    return switch (term.op()) {
      case VAR, BOUND -> declare(term);
      case CONST ->
          term.isTrue()
              ? Native.mkTrue(c)
              : term.isFalse()
                  ? Native.mkFalse(c)
                  : Native.mkNumeral(c, term.value().toString(), sort(term.sort()));
      case ROOT -> throw new BackendException("z3 is not given irrational numbers", null);
      case APPLY -> Native.mkApp(c, a[0], last, Arrays.copyOfRange(a, 1, a.length));
      case NOT -> Native.mkNot(c, a[0]);
      case AND -> Native.mkAnd(c, a.length, a);
      case OR -> Native.mkOr(c, a.length, a);
      case IMPLIES -> Native.mkImplies(c, a[0], a[1]);
      case ITE -> Native.mkIte(c, a[0], a[1], a[2]);
      case EQ -> Native.mkEq(c, a[0], a[1]);
      case ADD -> Native.mkAdd(c, a.length, a);
      case MUL -> Native.mkMul(c, a.length, a);
      case DIV, IDIV -> Native.mkDiv(c, a[0], a[1]);
      case MOD -> Native.mkMod(c, a[0], a[1]);
      case TO_REAL -> Native.mkInt2real(c, a[0]);
      case TO_INT -> Native.mkReal2int(c, a[0]);
      case LE -> Native.mkLe(c, a[0], a[1]);
      case LT -> Native.mkLt(c, a[0], a[1]);
      case BVNOT -> Native.mkBvnot(c, a[0]);
      case BVNEG -> Native.mkBvneg(c, a[0]);
      case BVAND -> Native.mkBvand(c, a[0], a[1]);
      case BVOR -> Native.mkBvor(c, a[0], a[1]);
      case BVXOR -> Native.mkBvxor(c, a[0], a[1]);
      case BVADD -> Native.mkBvadd(c, a[0], a[1]);
      case BVSUB -> Native.mkBvsub(c, a[0], a[1]);
      case BVMUL -> Native.mkBvmul(c, a[0], a[1]);
      case BVUDIV -> Native.mkBvudiv(c, a[0], a[1]);
      case BVUREM -> Native.mkBvurem(c, a[0], a[1]);
      case BVSDIV -> Native.mkBvsdiv(c, a[0], a[1]);
      case BVSREM -> Native.mkBvsrem(c, a[0], a[1]);
      case BVSMOD -> Native.mkBvsmod(c, a[0], a[1]);
      case BVSHL -> Native.mkBvshl(c, a[0], a[1]);
      case BVLSHR -> Native.mkBvlshr(c, a[0], a[1]);
      case BVASHR -> Native.mkBvashr(c, a[0], a[1]);
      case BVULT -> Native.mkBvult(c, a[0], a[1]);
      case BVULE -> Native.mkBvule(c, a[0], a[1]);
      case BVSLT -> Native.mkBvslt(c, a[0], a[1]);
      case BVSLE -> Native.mkBvsle(c, a[0], a[1]);
      case CONCAT -> Native.mkConcat(c, a[0], a[1]);
      case EXTRACT -> Native.mkExtract(c, term.indices().get(0), term.indices().get(1), a[0]);
      case ZERO_EXTEND -> Native.mkZeroExt(c, term.indices().get(0), a[0]);
      case SIGN_EXTEND -> Native.mkSignExt(c, term.indices().get(0), a[0]);
      case BV2NAT -> Native.mkBv2int(c, a[0], false);
      case INT2BV -> Native.mkInt2bv(c, term.width(), a[0]);
      case SELECT -> Native.mkSelect(c, a[0], a[1]);
      case STORE -> Native.mkStore(c, a[0], a[1], a[2]);
      case CONST_ARRAY -> Native.mkConstArray(c, sort(((Sort.Array) term.sort()).index()), a[0]);
      case FORALL ->
          Native.mkForallConst(c, 1, last, Arrays.copyOf(a, last), 0, new long[0], a[last]);
      case EXISTS ->
          Native.mkExistsConst(c, 1, last, Arrays.copyOf(a, last), 0, new long[0], a[last]);
      case LAMBDA -> Native.mkLambdaConst(c, 1, new long[] {a[0]}, a[1]);
    };
  }

  /** The context for one more user, who must close it too. */
  Z3Context share() {
    users.incrementAndGet();
    return this;
  }

  boolean isClosed() {
    return users.get() == 0;
  }

  void close() {
    if (users.decrementAndGet() > 0) {
      return;
    }
    // Z3 sweeps what is still referenced one layer at a time, which is quadratic on deep terms.
    asts.values().forEach(ast -> Native.decRef(handle, ast));
    Native.delContext(handle);
  }
}
