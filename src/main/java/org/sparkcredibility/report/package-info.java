/** What a person reads: the summary and the HTML report. Internal: may change in any release. */
package org.sparkcredibility.report;
