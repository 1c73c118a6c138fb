package org.ecotone.trust;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The results of a run, counted by kind. */
record Report(List<Examiner.Result> results) {

  long count(Outcome outcome) {
    return results.stream().filter(result -> result.outcome() == outcome).count();
  }

  /** None wrong, at most 0.1% outside their stated error, and at most 1% refused. */
  boolean passes() {
    return count(Outcome.WRONG) == 0
        && 1000 * count(Outcome.OUTSIDE) <= results.size()
        && 100 * count(Outcome.REFUSED) <= results.size();
  }

  String table() {
    Map<String, List<Examiner.Result>> byKind = new TreeMap<>();
    for (Examiner.Result result : results) {
      byKind.computeIfAbsent(result.trial().kind(), kind -> new ArrayList<>()).add(result);
    }
    StringBuilder text =
        new StringBuilder(
            "kind                 answers covered outside refused   wrong seconds slowest\n");
    byKind.forEach((kind, ofKind) -> text.append(new Report(ofKind).row(kind)));
    return text.append(row("all")).toString();
  }

  private String row(String label) {
    DoubleSummaryStatistics seconds =
        results.stream().mapToDouble(Examiner.Result::seconds).summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%-20s %7d %7d %7d %7d %7d %7.1f %7.1f%n",
        label,
        results.size(),
        count(Outcome.COVERED),
        count(Outcome.OUTSIDE),
        count(Outcome.REFUSED),
        count(Outcome.WRONG),
        seconds.getSum(),
        seconds.getMax());
  }

  static String describe(Examiner.Result result) {
    Trial trial = result.trial();
    return String.format(
        Locale.ROOT,
        "%s seed %d, %s, tolerance %.0e: %s%n    got   %s%n    truth %s%s",
        result.outcome(),
        trial.seed(),
        trial.kind(),
        trial.tolerance(),
        result.question().text(),
        result.reply(),
        Trial.truth(result.question()),
        result.question() instanceof Question.Quantity number
            ? String.format(Locale.ROOT, " +- %.1e", number.truth().bound())
            : "");
  }
}
