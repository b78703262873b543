package dev.invstream.term;

/** The operators. The rest of SMT-LIB is spelt with these. */
public enum Op {
  /** A declared constant or function. */
  VAR(""),
  /** A variable bound by a quantifier or a lambda. */
  BOUND(""),
  /** A Boolean, numeric or bit-vector literal. */
  CONST(""),
  /** An irrational algebraic number. It is a value, but not a literal. */
  ROOT(""),

  /** The first operand is the function, the others are its arguments. */
  APPLY(""),
  NOT("not"),
  AND("and"),
  OR("or"),
  IMPLIES("=>"),
  ITE("ite"),
  EQ("="),
  ADD("+"),
  MUL("*"),
  DIV("/"),
  IDIV("div"),
  MOD("mod"),
  TO_REAL("to_real"),
  TO_INT("to_int"),
  LE("<="),
  LT("<"),
  BVNOT("bvnot"),
  BVNEG("bvneg"),
  BVAND("bvand"),
  BVOR("bvor"),
  BVXOR("bvxor"),
  BVADD("bvadd"),
  BVSUB("bvsub"),
  BVMUL("bvmul"),
  BVUDIV("bvudiv"),
  BVUREM("bvurem"),
  BVSDIV("bvsdiv"),
  BVSREM("bvsrem"),
  BVSMOD("bvsmod"),
  BVSHL("bvshl"),
  BVLSHR("bvlshr"),
  BVASHR("bvashr"),
  BVULT("bvult"),
  BVULE("bvule"),
  BVSLT("bvslt"),
  BVSLE("bvsle"),
  CONCAT("concat"),
  /** Indices: highest bit, lowest bit. */
  EXTRACT("extract"),
  /** Index: bits added. */
  ZERO_EXTEND("zero_extend"),
  /** Index: bits added. */
  SIGN_EXTEND("sign_extend"),
  BV2NAT("bv2nat"),
  /** Index: width of the result. */
  INT2BV("int2bv"),
  SELECT("select"),
  STORE("store"),
  CONST_ARRAY("const"),
  /** The operands are the bound variables, then the body. */
  FORALL("forall"),
  /** The operands are the bound variables, then the body. */
  EXISTS("exists"),
  /** An array; the operands are one bound variable, then the body. */
  LAMBDA("lambda");

  private final String symbol;

  Op(String symbol) {
    this.symbol = symbol;
  }

  /** The SMT-LIB name; empty for leaves and applications. */
  public String symbol() {
    return symbol;
  }

  /** The operator's place in a set that is one word. */
  @SuppressWarnings("EnumOrdinal") // The sets never leave the process.
  long bit() {
    return 1L << ordinal();
  }

  public boolean isBinder() {
    return this == FORALL || this == EXISTS || this == LAMBDA;
  }
}
