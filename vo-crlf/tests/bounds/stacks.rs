//! Evaluating on small stacks, and on fibres.

use std::hint::black_box;
use std::thread;

use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult};
use vo_crlf::vo_methods::stack;
use vo_crlf::{Engine, Value, value};

const COUNT: &str = "fn count(n) = if n == 0 then bottom() else 1 + count(n - 1); count(n)";

/// Enough for these programs in a debug build too.
const SMALL_STACK: usize = 256 << 10;

fn count_down(n: usize, bottom: impl Fn() -> Value + Send + Sync + 'static) -> Value {
    let engine = Engine::builder()
        .function("bottom", move |_| Ok(bottom()))
        .build();
    engine
        .compile_text(COUNT)
        .unwrap()
        .evaluate(&value!({"n": n}))
        .unwrap()
}

#[test]
fn deep_recursion_fits_a_small_thread() {
    let small = thread::Builder::new().stack_size(SMALL_STACK);
    let counted = small.spawn(|| count_down(9000, || 0.into()));
    assert_eq!(counted.unwrap().join().unwrap(), 9000);
}

#[test]
fn a_host_function_may_move_to_a_stack_above_or_below() {
    let fibres = || [(); 2].map(|()| DefaultStack::new(SMALL_STACK).unwrap());
    for outer_is_lower in [false, true] {
        let [mut outer, mut inner] = fibres();
        if (outer.base() < inner.base()) != outer_is_lower {
            std::mem::swap(&mut outer, &mut inner);
        }
        let inner = std::sync::Mutex::new(inner);
        let on_fibre = move || {
            corosensei::on_stack(&mut *inner.lock().unwrap(), || {
                count_down(9000, || 0.into())
            })
        };
        assert_eq!(
            corosensei::on_stack(outer, || count_down(1, on_fibre)),
            9001
        );
    }
}

#[test]
fn fibres_may_take_turns_in_the_middle_of_their_recursions() {
    fn descend(n: u32, pause: &dyn Fn()) -> u32 {
        let frame = black_box([1; 256]);
        pause();
        let below = if n == 0 {
            0
        } else {
            stack::guard(|| descend(n - 1, pause))
        };
        pause();
        below + black_box(frame)[0]
    }
    let fibre = |depth| {
        let stack = DefaultStack::new(SMALL_STACK).unwrap();
        Coroutine::with_stack(stack, move |yielder, ()| {
            descend(depth, &|| yielder.suspend(())) - depth
        })
    };
    let mut fibres = vec![fibre(3), fibre(1000), fibre(40), fibre(700)];
    while !fibres.is_empty() {
        fibres.retain_mut(|fibre| match fibre.resume(()) {
            CoroutineResult::Yield(()) => true,
            CoroutineResult::Return(rest) => {
                assert_eq!(rest, 1);
                false
            }
        });
    }
    assert_eq!(count_down(9000, || 0.into()), 9000);
}

#[test]
fn a_host_function_has_room_at_any_depth() {
    /// Uses more than 6 MiB of stack.
    fn hungry(levels: usize) -> u8 {
        let mut frame = [0u8; 64 << 10];
        black_box(&mut frame);
        if levels == 0 {
            0
        } else {
            hungry(levels - 1) + black_box(&frame)[0]
        }
    }
    let main_sized = thread::Builder::new().stack_size(8 << 20);
    let all = main_sized.spawn(|| {
        for depth in (0..9000).step_by(450) {
            assert_eq!(count_down(depth, || hungry(100).into()), depth);
        }
    });
    all.unwrap().join().unwrap();
}
