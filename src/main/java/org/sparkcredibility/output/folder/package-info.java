/** Internal: publishes a result whole or not at all. */
package org.sparkcredibility.output.folder;
