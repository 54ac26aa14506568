/** Internal: a rate manual as a table, as SQL and as sheets of a workbook. */
package org.sparkcredibility.output.manual;
