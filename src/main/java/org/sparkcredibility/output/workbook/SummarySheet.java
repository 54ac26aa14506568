package org.sparkcredibility.output.workbook;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Worksheet;
import org.sparkcredibility.output.report.Origin;
import org.sparkcredibility.text.Display;

/**
 * The first sheet of the workbook.
 *
 * @param answer what the command line prints
 */
public record SummarySheet(String title, Origin origin, String answer) {
  private static final int WIDTH = 130;

  /** Writes the sheet, and returns its number of rows. */
  int write(Worksheet sheet) throws IOException {
    sheet.hideGridLines();
    sheet.width(0, WIDTH);
    printAcrossOnePage(sheet);
    List<String> warnings = origin.warnings();
    int row = put(sheet, 0, title, style -> style.bold().fontSize(14));
    String made =
        "%s, %s. %s"
            .formatted(
                origin.product(),
                origin.created(),
                warnings.isEmpty()
                    ? "No warnings."
                    : "See " + Display.count(warnings.size(), "warning") + " below.");
    row = put(sheet, row, made, style -> style);
    for (String input : origin.inputs()) {
      row = put(sheet, row, "Read " + input, style -> style.wrapText(true));
    }
    row++;
    for (String line : answer.lines().toList()) {
      // The answer's columns are aligned with spaces, and so need a fixed font.
      row = put(sheet, row, line, style -> style.fontName("Courier New").fontSize(9));
    }
    if (!warnings.isEmpty()) {
      row = put(sheet, row + 1, "Warnings", StyleSetter::bold);
    }
    for (String warning : warnings) {
      row = put(sheet, row, warning, style -> style.wrapText(true).verticalAlignment("top"));
    }
    sheet.finish();
    return row;
  }

  /** Writes a text, over several rows if a cell is too small, and returns the next free row. */
  private static int put(
      Worksheet sheet, int first, String text, UnaryOperator<StyleSetter> style) {
    int row = first;
    for (int from = 0; from < text.length(); from += SheetText.LONGEST, row++) {
      SheetText.put(sheet, row, 0, StringUtils.mid(text, from, SheetText.LONGEST));
      style.apply(sheet.style(row, 0)).set();
    }
    return Math.max(row, first + 1);
  }

  static void printAcrossOnePage(Worksheet sheet) {
    sheet.pageOrientation("landscape");
    sheet.setFitToPage(true);
    sheet.fitToHeight((short) 0);
  }
}
