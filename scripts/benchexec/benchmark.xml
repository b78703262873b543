<?xml version="1.0"?>
<!-- Z3 against cvc5 on the project's own models. See docs/compare.md for the command. -->
<benchmark tool="invstream.toolinfo" timelimit="120 s" walltimelimit="60 s" memlimit="4 GB" cpuCores="2">
  <rundefinition name="z3">
    <option name="--solver">z3</option>
  </rundefinition>
  <rundefinition name="cvc5">
    <option name="--solver">cvc5</option>
  </rundefinition>
  <tasks name="vmt">
    <include>../../vmt-benchmarks/*.vmt</include>
  </tasks>
  <columns>
    <column>queries</column>
    <column>solver_ms</column>
  </columns>
</benchmark>
