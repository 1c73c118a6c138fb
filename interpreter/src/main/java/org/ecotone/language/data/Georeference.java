package org.ecotone.language.data;

import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.data.vector.Outlines;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Model;

/** Finds the frame of a model from the files that it names. */
final class Georeference {
  private final Model model;
  private final FileRegister register;

  Georeference(Model model, FileRegister register) {
    this.model = model;
    this.register = register;
  }

  Frame frame() {
    return Frame.of(
        Mentions.outlines(model).stream()
            .map(
                named ->
                    Outlines.footprint(
                        register.open(DataFormat.OUTLINE, named.arguments().get(0), named.call()),
                        named.arguments().stream().skip(1).<Value>map(Value.Text::new).toList()))
            .toList());
  }
}
