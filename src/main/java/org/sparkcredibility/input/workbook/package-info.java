/** Internal: the sheets of a workbook. */
package org.sparkcredibility.input.workbook;
