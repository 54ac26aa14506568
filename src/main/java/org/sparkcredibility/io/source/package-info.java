/** Reads files and tables as they were delivered. Internal: may change in any release. */
package org.sparkcredibility.io.source;
