package org.ecotone.language.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.language.data.NamedMaps.Named;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.data.grid.Grids;
import org.ecotone.language.data.vector.Outlines;
import org.ecotone.language.model.Model;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Finds the frame from the text of a model with some commands, and from one version of its files.
 * What has been evaluated makes no difference. Threads may share it.
 */
final class Georeference {
  /**
   * {@code moved} is the first declared file, if a command's file has taken it to another frame.
   */
  private record Choice(Frame frame, Optional<String> moved) {}

  private final FileRegister register;
  private final NamedMaps text;
  private final List<Named> named;

  /** Found when first needed. Threads that race for it find equal ones. */
  private volatile @Nullable Choice choice;

  Georeference(Model model, List<? extends Statement> commands, FileRegister register) {
    this.register = register;
    text = new NamedMaps(model, commands, register);
    named = text.all();
  }

  List<Named> named() {
    return named;
  }

  /** Whether the frame has been found, so that to ask for it reads nothing. */
  boolean isSettled() {
    return choice != null;
  }

  Frame frame() {
    return named.isEmpty() ? Frame.LOCAL : choice().frame();
  }

  /** What to say when a file is read, if only a command decides where it lies. */
  Optional<String> remark(String file) {
    return choice()
        .moved()
        .filter(file::equals)
        .map(
            name ->
                "A file that only a command names makes the model's frame "
                    + frame().name()
                    + ", which decides x and y here. Declare that file with `let` to say so.");
  }

  private Choice choice() {
    Choice known = choice;
    if (known == null) {
      List<Footprint> all = footprints(named);
      List<Footprint> declared = footprints(text.declared());
      Frame frame = Frame.of(all, declared.isEmpty() ? all : declared);
      Frame own =
          declared.containsAll(all)
              ? frame
              : Frame.of(all.stream().filter(declared::contains).toList(), declared);
      Stream<String> placed =
          declared.stream().filter(file -> file.system().isPresent()).map(Footprint::name);
      known = new Choice(frame, frame.agreesWith(own) ? Optional.empty() : placed.findFirst());
      choice = known;
    }
    return known;
  }

  private List<Footprint> footprints(List<Named> maps) {
    List<Footprint> footprints = new ArrayList<>();
    for (Named map : maps) {
      Request.check();
      try {
        DataFile file = register.open(map.format(), map.name(), map.call());
        footprints.add(
            map.format() == DataFormat.RASTER
                ? Grids.footprint(file)
                : Outlines.footprint(file, map.pick()));
      } catch (Failure unreadable) {
        // The call may never be made with these arguments. If it is, it reports this itself.
      }
    }
    return footprints.stream().distinct().toList();
  }
}
