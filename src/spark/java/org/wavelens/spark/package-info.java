/** Shots and frequencies on an Apache Spark cluster. Optional: nothing else in the library loads Spark. */
package org.wavelens.spark;
