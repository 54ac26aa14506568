/** Internal: summaries, and report.html. */
package org.sparkcredibility.output.report;
