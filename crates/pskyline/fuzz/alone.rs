/// Keeps the work on the fuzzer's thread, so that its coverage is seen and repeats.
pub(crate) fn on_this_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("there is no pool yet");
}
