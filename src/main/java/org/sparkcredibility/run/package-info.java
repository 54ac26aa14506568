/** Internal: the tables of a result. */
package org.sparkcredibility.run;
