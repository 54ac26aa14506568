package org.sparkcredibility.output.workbook;

import org.dhatim.fastexcel.Worksheet;

/** A sheet of the workbook that is no table of the result. */
public interface Sheet {
  /** Writes the sheet without finishing it, and returns the address of its last cell. */
  String write(Worksheet sheet);
}
