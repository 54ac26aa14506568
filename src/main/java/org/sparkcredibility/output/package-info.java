/** Internal: writes tables and stored models. */
package org.sparkcredibility.output;
