"""The side-by-side benchmarks. The driver needs only the standard library; the with_* modules run the peers."""
