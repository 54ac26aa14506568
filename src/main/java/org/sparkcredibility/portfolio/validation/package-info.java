/** Internal: a table's columns by role, and the validation and accounting of its rows. */
package org.sparkcredibility.portfolio.validation;
