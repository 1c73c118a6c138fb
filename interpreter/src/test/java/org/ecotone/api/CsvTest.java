package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as R, spreadsheets and people write them. A ¶ ends a line, → is a tab and ´ a quote. */
class CsvTest {
  @TempDir Path folder;

  private Answer ask(String name, String text, String question) throws IOException {
    Files.writeString(
        folder.resolve(name), text.replace('¶', '\n').replace('→', '\t').replace('´', '"'));
    return Ecotone.load(Files.writeString(folder.resolve("m.eco"), "let d = csv(\"" + name + "\")"))
        .evaluate(question);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "´´,´year´,´n´¶´1´,2001,1.5¶´2´,2002,12",
        "´´;´year´;´n´¶´1´;2001;1,5¶´2´;2002;12",
        "´year´ ´n´¶´1´ 2001 1.5¶´2´ 2002 12",
        "´year´ ´n´¶´7´ 2001 1,5¶´3´ 2002 12",
        "´year´ ´n´¶2001 1.5¶2002 12",
        "´year´,´n´¶´7´,2001,1.5¶´9´,2002,12",
        "´year´→´n´→´who´¶´a b´→2001→1.5→´say \\´hi\\´´¶´c´→2002→12→NA",
        "´year´ ´n´ ´who´¶´a b´ 2001 1.5 ´Ash, Elm´¶´c´ 2002 12 ´Elm; \\´Oak\\´´",
        "year→n¶1→2001→1.5¶2→2002→12",
        "year;n¶north;2001;1,5¶south;2002;12",
        "year,n¶1,2001,1.5¶2,2002,12",
        ",year,n¶0,2001,1.5¶1,2002,12",
        "year,n¶2001,1.5,¶2002,12,",
        "# Voles, north plot¶# counted, 2003¶year,n¶2001,1.5¶# moved, 2002¶2002,12",
        "# year,n¶2001,1.5¶2002,12",
        "Voles, north plot¶year,n¶2001,1.5¶2002,12",
        "Voles, north¶site,year,n¶A,2001,1.5¶B,2002,12",
        "plot,year,n¶#1,2001,1.5¶#A 2,2002,12",
        "year,n¶2001,1.5¶2002,12¶¶Source: a survey",
        "year,n,who¶2001,1.5,Ash; Elm¶2002,12,Ash; Oak",
        "year,n,who; why¶2001,1.5,Ash; Elm¶2002,12,Ash; Oak",
        "year,n,who¶2001,1.5,Ash|Elm¶2002,12,Ash→Oak",
        "Voles, north¶year;n;plots¶2001;1,5;1,2,3¶2002;12;4,5",
        "plot;year;n¶1.1;2001;1,500¶1.2;2002;12,000",
        "plot,year,n¶´1,1´,2001,1.500¶´1,2´,2002,12.000"
      })
  void eachLayoutGivesTheSameColumns(String text) throws IOException {
    assertEquals("[[2001, 2002], [1.5, 12]]", ask("d.csv", text, "[d.year, d.n]").toString());
  }

  @Test
  void spacesSeparateBareNamesOnlyInATextFile() throws IOException {
    assertEquals("[5, 6]", ask("d.txt", "year  n¶1 2001  5¶2 2002 6", "d.n").toString());
    assertEquals("[1200]", ask("d.csv", "mean n¶1 200", "d.\"mean n\"").toString());
    assertEquals("[5, 6]", ask("d.csv", "´n´¶´1´ 5¶´2´ 6", "d.n").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      value = {
        "p;n¶1.1;1,250¶1.2;950 = [1.25, 950]",
        "p;n¶1,1;1.250¶1,2;2.5 = [1.25, 2.5]",
        "p;n¶A;1.250¶B;1.250.000 = [1250, 1250000]",
        "p→n¶A→1,250¶B→1,250,000 = [1250, 1250000]",
        "p→n¶A→1,250¶B→0,250 = [1.25, 0.25]",
        "p→n¶A→12,34,567¶B→1’000.5 = [1234567, 1000.5]",
        "p,n¶A,2020-03-01¶B,2020/3/2 = [18322, 18323]",
        "p,n¶A,1970-01-02T06:00:00Z¶B,1970-01-01 03:00+06:00 = [1.25, -0.125]",
        "p,n¶A,1a¶B,2 = [\"1a\", \"2\"]"
      })
  void aColumnIsJudgedByItsOwnCells(String text, String column) throws IOException {
    assertEquals(column, ask("d.csv", text, "d.n").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      value = {
        "p;n¶1.1;1.250¶1.2;2.500 = Line 2 of `d.csv` has `1.250`, whose mark could be",
        "p→n¶1.1→1,250 = `1,250`, whose mark could be",
        "p→n¶1,1→1.250 = `1.250`, whose mark could be",
        "p,n¶A,´1,250´ = `1,250`, whose mark could be",
        "p;n¶A;1,5¶B;2.5 = Line 3 of `d.csv` (row 2 of the data) has `2.5`",
        "p,n¶A,1¶B,many¶C,3 = (row 2 of the data) has `many` in the column `n`",
        "p,n¶A,2021-02-28¶B,2021-02-30 = `2021-02-30` in the column `n`, where a date",
        "p,n¶A,01/02/2024 = has `01/02/2024`",
        "p,n¶1,2,5¶2,3,1 = has 3 cells, but the header has 2",
        "p→n¶2001→12→7¶2002→15→8 = has 3 cells, but the header has 2"
      })
  void whatIsInDoubtIsRefusedWithItsCause(String text, String cause) {
    String message =
        assertThrows(EcotoneException.class, () -> ask("d.csv", text, "sum(d.n)")).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      value = {
        "p;n¶4,5;1.250 = is read as 1250",
        "p,n¶A,1¶Total,1 = is read as a row of data",
        "p;n¶1;5;6 = taken for the row's name"
      })
  void whatIsLikelyButNotCertainHasAWarning(String text, String doubt) throws IOException {
    assertTrue(ask("d.csv", text, "d.n").warnings().get(0).contains(doubt));
  }
}
