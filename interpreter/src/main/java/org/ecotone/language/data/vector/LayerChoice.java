package org.ecotone.language.data.vector;

import java.util.List;
import org.ecotone.language.data.DataFile;
import org.ecotone.runtime.Failure;

/** Finds the layer that a file's name asks for. */
final class LayerChoice {
  private LayerChoice() {}

  /** The one that is named, in any letter case, or else the only one. */
  static String of(DataFile file, List<String> layers) {
    if (file.layer().isEmpty()) {
      if (layers.size() > 1) {
        throw Failure.invalid(
            null,
            "`" + file.name() + "` has several layers: " + Names.listed(layers) + ".",
            "Name one, as in \"" + file.name() + ":" + layers.get(0) + "\".");
      }
      return layers.get(0);
    }
    String wanted = file.layer().orElseThrow();
    return layers.get(
        Names.indexOf(wanted, layers)
            .orElseThrow(
                () ->
                    Failure.invalid(
                        null,
                        "`" + file.name() + "` has no layer `" + wanted + "`.",
                        Names.hint(wanted, layers, "Its layers are "))));
  }
}
