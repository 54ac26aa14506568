/** Internal: limited translation and bounded influence. */
package org.sparkcredibility.model.robust;
