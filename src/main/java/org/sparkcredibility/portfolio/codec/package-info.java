/** Internal: rows, keys and periods as bytes. */
package org.sparkcredibility.portfolio.codec;
