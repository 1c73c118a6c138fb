package org.ecotone.language.eval;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Some rows of another sheet, in its order. */
public record SelectedRows(Sheet whole, List<Integer> picked) implements Sheet {
  @Override
  public String name() {
    return whole.name();
  }

  @Override
  public List<String> header() {
    return whole.header();
  }

  @Override
  public int rows() {
    return picked.size();
  }

  @Override
  public BitSet gaps(String column) {
    BitSet all = whole.gaps(column);
    BitSet own = new BitSet();
    for (int row = 0; row < rows(); row++) {
      own.set(row, all.get(picked.get(row)));
    }
    return own;
  }

  /** A column is what it is in the whole sheet, whichever rows are picked. */
  @Override
  public Column column(String column, BitSet ignored) {
    Column all = whole.column(column, new BitSet());
    List<Optional<Value>> cells = picked.stream().map(all.cells()::get).toList();
    return new Column(cells, all.doubt());
  }

  @Override
  public String unit() {
    return whole.unit();
  }

  @Override
  public long position(int row) {
    return whole.position(picked.get(row));
  }
}
