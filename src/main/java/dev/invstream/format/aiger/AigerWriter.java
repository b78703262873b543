package dev.invstream.format.aiger;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes AIGER as text or in binary. */
public final class AigerWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private AigerWriter() {}

  public static byte[] write(Aiger aiger, boolean binary) {
    AigerWriter writer = new AigerWriter();
    writer.header(aiger, binary);
    writer.body(aiger, binary);
    new TreeMap<>(aiger.names())
        .forEach(
            (variable, name) ->
                writer.line(
                    (variable <= aiger.inputs()
                            ? "i" + (variable - 1)
                            : "l" + (variable - 1 - aiger.inputs()))
                        + " "
                        + name));
    new TreeMap<>(aiger.labels())
        .forEach((id, label) -> writer.line((id.startsWith("j") ? id : "b" + id) + " " + label));
    return writer.out.toByteArray();
  }

  private void header(Aiger aiger, boolean binary) {
    int gates = aiger.gates().length / 2;
    List<Integer> counts =
        new ArrayList<>(
            List.of(
                aiger.firstGate() - 1 + gates,
                aiger.inputs(),
                aiger.latches().size(),
                0,
                gates,
                aiger.bad().size(),
                aiger.constraints().size(),
                aiger.justice().size(),
                aiger.fairness().size()));
    while (counts.size() > 5 && counts.get(counts.size() - 1) == 0) {
      counts.remove(counts.size() - 1);
    }
    line(
        counts.stream()
            .map(String::valueOf)
            .collect(Collectors.joining(" ", binary ? "aig " : "aag ", "")));
  }

  private void body(Aiger aiger, boolean binary) {
    for (int i = 1; i <= aiger.inputs() && !binary; i++) {
      line(2 * i);
    }
    int variable = 1 + aiger.inputs();
    for (Aiger.Latch latch : aiger.latches()) {
      line(
          (binary ? "" : 2 * variable + " ")
              + latch.next()
              + (latch.reset() == 0 ? "" : " " + latch.reset()));
      variable++;
    }
    aiger.bad().forEach(this::line);
    aiger.constraints().forEach(this::line);
    aiger.justice().forEach(literals -> line(literals.size()));
    aiger.justice().forEach(literals -> literals.forEach(this::line));
    aiger.fairness().forEach(this::line);
    for (int i = 0; i < aiger.gates().length; i += 2, variable++) {
      int high = Math.max(aiger.gates()[i], aiger.gates()[i + 1]);
      int low = Math.min(aiger.gates()[i], aiger.gates()[i + 1]);
      if (binary) {
        delta(2 * variable - high);
        delta(high - low);
      } else {
        line(2 * variable + " " + high + " " + low);
      }
    }
  }

  private void delta(int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      out.write((rest & 0x7f) | 0x80);
    }
    out.write(rest);
  }

  private void line(Object content) {
    out.writeBytes((content + "\n").getBytes(StandardCharsets.UTF_8));
  }
}
