package org.ecotone.models;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** How bundled files are listed and found. */
class BundledModelsTest {
  @Test
  void everyListedNameHasATextWithOrWithoutItsSuffix() {
    assertEquals("first", BundledModels.names().get(0));
    for (String name : BundledModels.names()) {
      assertEquals(
          BundledModels.text(name).orElseThrow(), BundledModels.text(name + ".eco").orElseThrow());
    }
  }

  @Test
  void noNameLeadsOutOfTheFolder() {
    assertTrue(BundledModels.text("dynamics/../first.eco").isEmpty());
    assertTrue(BundledModels.text("nothing").isEmpty());
  }
}
