package org.ecotone.language.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Statement;
import org.jspecify.annotations.Nullable;

/** The expressions that a statement holds. */
public final class Uses {
  private Uses() {}

  public static List<Expr> expressions(Statement statement) {
    List<@Nullable Expr> all = new ArrayList<>();
    if (statement instanceof Declaration.Param d) {
      all.add(d.value());
    } else if (statement instanceof Declaration.Let d) {
      all.add(d.value());
    } else if (statement instanceof Declaration.Callable d) {
      all.add(d.body());
    } else if (statement instanceof Declaration.Patch d) {
      all.add(d.shape());
      Optional.ofNullable(d.family()).ifPresent(loop -> all.addAll(loop.expressions()));
    } else if (statement instanceof Declaration.Zone d) {
      all.add(d.shape());
    } else if (statement instanceof Declaration.Population d) {
      d.lines().forEach(line -> all.addAll(line.expressions()));
    } else if (statement instanceof Declaration.Eats d) {
      all.add(d.response());
      all.add(d.gain());
    } else if (statement instanceof Declaration.Season d) {
      all.add(d.period());
    } else if (statement instanceof Command command) {
      add(command, all);
    }
    return all.stream().filter(Objects::nonNull).toList();
  }

  private static void add(Command command, List<@Nullable Expr> all) {
    command.modifiers().forEach(modifier -> all.addAll(modifier.expressions()));
    if (command instanceof Command.Show c) {
      all.addAll(c.items());
    } else if (command instanceof Command.Assign c) {
      c.bindings().forEach(binding -> all.add(binding.value()));
    } else if (command instanceof Command.Tolerance c) {
      all.add(c.value());
    } else if (command instanceof Command.Expect c) {
      all.add(c.condition());
      all.add(c.within());
    } else if (command instanceof Command.Sweep c) {
      c.items().forEach(item -> all.addAll(Arrays.asList(item.value(), item.label())));
      c.loops().forEach(loop -> all.addAll(loop.expressions()));
      c.options().forEach(option -> all.add(option.value()));
      all.add(c.target());
    } else if (command instanceof Command.Fit c) {
      all.addAll(c.data());
      all.addAll(c.predictions());
      all.add(c.target());
    }
  }

  /** Every expression inside these, themselves included. */
  public static List<Expr> flattened(List<Expr> roots) {
    List<Expr> all = new ArrayList<>(roots);
    for (int i = 0; i < all.size(); i++) {
      all.addAll(all.get(i).children());
    }
    return all;
  }
}
