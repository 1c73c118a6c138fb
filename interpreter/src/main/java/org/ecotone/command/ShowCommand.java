package org.ecotone.command;

import java.util.function.Consumer;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;

/** Runs a {@code show}, or a bare expression. */
final class ShowCommand {
  private ShowCommand() {}

  static void run(Session session, Command.Show show, Consumer<Outcome> results) {
    for (Expr item : show.items()) {
      Shown answer = new Shown(session.answer(item, show.modifiers()), session.tolerance());
      results.accept(new Outcome.Answered(item.span().excerpt() + modifiers(show), answer));
    }
  }

  /** The modifiers as they were written, since they belong to every item's label. */
  private static String modifiers(Command.Show show) {
    if (show.modifiers().isEmpty()) {
      return "";
    }
    Source source = show.span().source();
    int start =
        source.text().indexOf("with", show.items().get(show.items().size() - 1).span().end());
    return " " + new Span(source, start, show.span().end()).excerpt();
  }
}
