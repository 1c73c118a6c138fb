package org.ecotone.api;

import java.util.List;
import java.util.Optional;
import org.ecotone.language.model.Model;

/** A checked command, for a {@link Session} to run. */
public final class Command {
  /** The word that opens a command. Later releases may add more. */
  public enum Kind {
    SHOW,
    /** A {@code show} without the word. */
    EXPRESSION,
    SET,
    TOLERANCE,
    EXPECT,
    TABLE,
    PLOT,
    BIFURCATION,
    COMMUNITY,
    FIT
  }

  private final org.ecotone.syntax.Command syntax;
  private final Model checkedAgainst;

  private Command(org.ecotone.syntax.Command syntax, Model checkedAgainst) {
    this.syntax = syntax;
    this.checkedAgainst = checkedAgainst;
  }

  static List<Command> of(List<org.ecotone.syntax.Command> commands, Model model) {
    return commands.stream().map(command -> new Command(command, model)).toList();
  }

  org.ecotone.syntax.Command syntax() {
    return syntax;
  }

  Model checkedAgainst() {
    return checkedAgainst;
  }

  public Kind kind() {
    return switch (syntax.verb()) {
      case SHOW -> ((org.ecotone.syntax.Command.Show) syntax).bare() ? Kind.EXPRESSION : Kind.SHOW;
      case SET -> Kind.SET;
      case TOLERANCE -> Kind.TOLERANCE;
      case EXPECT -> Kind.EXPECT;
      case TABLE -> Kind.TABLE;
      case PLOT -> Kind.PLOT;
      case BIFURCATION -> Kind.BIFURCATION;
      case COMMUNITY -> Kind.COMMUNITY;
      case FIT -> Kind.FIT;
    };
  }

  public Place place() {
    return new Place(syntax.span());
  }

  /**
   * Where the name after {@code to} stands, if it has one. {@link Session#target} gives the name.
   */
  public Optional<Place> targetPlace() {
    return Optional.ofNullable(syntax.target()).map(target -> new Place(target.span()));
  }
}
