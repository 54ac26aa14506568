/** Internal: problems with stated distributions in place of data. */
package org.sparkcredibility.run.solve;
