package org.ecotone.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.language.data.DataFiles;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.model.Loader;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.models.BundledModels;
import org.ecotone.query.QuestionIndex;
import org.ecotone.query.Workspace;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.Statement;

/**
 * A model that is built up a declaration at a time, with the settings that commands have made. Each
 * change gives a new one, so that any can be returned to.
 */
public final class Workbench {
  private final Draft draft;
  private final Session session;

  /** The commands of the model's file, whose maps help to choose its frame. */
  private final List<Command> own;

  private final Set<Path> files;
  private final Consumer<Diagnostic> warnings;

  /** The captured coordinates that have been warned of, here or before a change. */
  private final Set<Diagnostic> captures = new HashSet<>();

  private Workbench(
      Draft draft, Model model, List<Command> own, Set<Path> files, Consumer<Diagnostic> warnings) {
    this.own = own;
    this.draft = draft;
    this.files = files;
    this.warnings = warnings;
    session =
        new Session(
            new Workspace(model, new DataFiles(model, own, BundledModels::bytes)), warnings);
  }

  public static Workbench of(Program program, Consumer<Diagnostic> warnings) {
    return new Workbench(
        new Draft(program.model().declarations(), List.of()),
        program.model(),
        program.commands(),
        program.files(),
        warnings);
  }

  public Session session() {
    return session;
  }

  public Model model() {
    return session.workspace().model();
  }

  /** The model files that were read, and the data files that have been named. */
  public Set<Path> inputs() {
    Set<Path> all = new HashSet<>(files);
    all.addAll(session.workspace().data().files());
    return all;
  }

  /** This model with some commands, which are checked against it. */
  public Program program(Source source, List<Command> commands) throws Program.Rejected {
    return Program.checked(source, model(), commands, List.of(), files);
  }

  /** The same for commands that are known to fit it. */
  public Program unchecked(Source source, List<Command> commands) {
    return new Program(source, model(), commands, files);
  }

  /** Notes the files that these commands name, and warns of each captured coordinate once. */
  public void prepare(List<Command> commands) {
    session.prepare(commands);
    session.captures(commands).stream().filter(captures::add).forEach(session::warn);
  }

  private Workbench changed(
      Draft next, List<Command> commands, Set<Path> read, Predicate<String> settingsKept) {
    Workbench result =
        new Workbench(next, QuestionIndex.model(next.active()), commands, read, warnings);
    result.session.inherit(session, settingsKept);
    result.captures.addAll(captures);
    return result;
  }

  /** With the declarations of a text. One that names something unknown waits, with a warning. */
  public Workbench declare(Source source) throws Program.Rejected {
    Loader.Loaded loaded = Loader.load(Parser.prompt(source), null, Bundled::find);
    List<Declaration> fresh = loaded.declarations();
    if (!loaded.errors().isEmpty()) {
      throw new Program.Rejected(loaded.errors());
    } else if (fresh.isEmpty()) {
      return this;
    }
    List<Diagnostic> errors =
        draft.errorsWith(fresh).stream()
            .filter(
                error -> draft.waiting().stream().noneMatch(old -> old.span().holds(error.span())))
            .sorted(Comparator.comparing(Diagnostic::undeclared))
            .toList();
    if (!errors.stream().allMatch(Diagnostic::undeclared)) {
      throw new Program.Rejected(errors);
    }
    Set<Draft.Key> replaced = fresh.stream().map(Draft::key).collect(Collectors.toSet());
    Set<Path> read = new HashSet<>(files);
    read.addAll(loaded.files());
    Workbench next =
        changed(draft.plus(fresh), own, read, name -> !replaced.contains(new Draft.ValueKey(name)));
    warnIfMoved(next, fresh.get(0));
    for (Diagnostic error : errors) {
      warnings.accept(
          Diagnostic.warning(
              error.span(), error.message() + " This waits until it is declared.", error.hint()));
    }
    return next;
  }

  /** Answers that have been given for x and y no longer hold in another frame. */
  private void warnIfMoved(Workbench next, Declaration cause) {
    session.prepare(List.of());
    Optional<Frame> before = session.workspace().data().frameInUse();
    if (before.isPresent()) {
      Frame after = next.session.workspace().data().frame();
      if (after.isPlaced() && !after.agreesWith(before.get())) {
        warnings.accept(
            Diagnostic.warning(
                cause.span(),
                "The model's frame is now " + after.name() + ", so x and y have changed.",
                ""));
      }
    }
  }

  /** The commands of a text, checked. With {@code only}, a declaration among them is an error. */
  public List<Command> commands(Source source, boolean only) throws Program.Rejected {
    Parser.Parsed parsed = Parser.prompt(source);
    if (!parsed.errors().isEmpty()) {
      throw new Program.Rejected(parsed.errors());
    }
    for (Statement statement : parsed.statements()) {
      if (only && statement instanceof Declaration) {
        throw Failure.invalid(
            statement.span(),
            "Expected a command, but this is a declaration.",
            "Put it in the model.");
      }
    }
    List<Command> commands =
        parsed.statements().stream()
            .filter(Command.class::isInstance)
            .map(Command.class::cast)
            .toList();
    for (Expr expr :
        Uses.flattened(
            commands.stream().flatMap(command -> Uses.expressions(command).stream()).toList())) {
      if (expr instanceof Expr.Name name
          && model().value(name.id()) == null
          && draft.waiting().stream()
              .map(Draft::key)
              .anyMatch(new Draft.ValueKey(name.id())::equals)) {
        List<Diagnostic> errors = new ArrayList<>(draft.errorsWith(List.of()));
        errors.add(
            0,
            Diagnostic.error(
                name.span(),
                "`" + name.span().text() + "` is still waiting for what it names.",
                ""));
        throw new Program.Rejected(errors);
      }
    }
    return program(source, commands).commands();
  }

  public Workbench forget(String name) throws Program.Rejected {
    Draft rest = draft.without(name);
    if (rest.equals(draft)) {
      throw Failure.invalid(
          null, "`" + name + "` is not declared.", Spelling.hint(name, model().valueNames(), ""));
    }
    Workbench next = changed(rest, own, files, other -> !other.equals(name));
    next.program(Source.of("", "", null), List.of());
    return next;
  }

  /**
   * A file's declarations, with those that were made here since {@code base} unless the file has
   * them. A setting is kept if its parameter is declared as before.
   */
  public Workbench reload(Program file, List<Declaration> base) {
    Draft read = new Draft(file.model().declarations(), List.of());
    Set<Draft.Key> keys = read.active().stream().map(Draft::key).collect(Collectors.toSet());
    Draft next =
        read.plus(
            Stream.concat(draft.active().stream(), draft.waiting().stream())
                .filter(typed -> !base.contains(typed) && !keys.contains(Draft.key(typed)))
                .toList());
    return changed(
        next,
        file.commands(),
        file.files(),
        name -> textOf(draft, name).equals(textOf(next, name)));
  }

  private static List<String> textOf(Draft draft, String name) {
    return draft.active().stream()
        .filter(declaration -> Draft.key(declaration).equals(new Draft.ValueKey(name)))
        .map(declaration -> declaration.span().text())
        .toList();
  }

  /** As a model file in that folder, with the settings written into it. */
  public String text(Path folder) {
    return draft.file(session, folder);
  }
}
