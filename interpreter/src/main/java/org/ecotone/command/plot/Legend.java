package org.ecotone.command.plot;

import org.ecotone.syntax.Command;

/** Where the names of the plotted items go. */
enum Legend {
  /** The one item names the axis, and its series are told apart by their loops' values. */
  ONE_ITEM,

  /** Each series is labelled with its item's name. */
  SEVERAL_ITEMS;

  static Legend of(Command.Sweep sweep) {
    return sweep.items().size() > 1 ? SEVERAL_ITEMS : ONE_ITEM;
  }

  String label(Series series) {
    if (series.variant().isEmpty()) {
      return series.name();
    }
    return switch (this) {
      case ONE_ITEM -> series.variant();
      case SEVERAL_ITEMS -> series.name() + ", " + series.variant();
    };
  }

  /** The label of the axis, or of the colour bar, that shows the values. */
  String quantity(Series series) {
    return switch (this) {
      case ONE_ITEM -> series.name();
      case SEVERAL_ITEMS -> "";
    };
  }
}
