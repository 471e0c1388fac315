//! Another Rust static library, which uses `std`'s allocator, panic handler and unwinder.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches_a_panic() -> i32 {
    std::panic::set_hook(Box::new(|_| {}));
    let caught = std::panic::catch_unwind(|| panic!("{}", std::hint::black_box(42)));
    i32::from(caught.is_err_and(|payload| payload.downcast_ref() == Some(&String::from("42"))))
}
