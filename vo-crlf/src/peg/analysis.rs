//! Finding, in time linear in a grammar's size, what would keep a match from ending.

use vo_expr::{Context, Result};

use super::pattern::{Id, Pattern};
use crate::cost;

pub(super) enum Fault {
    /// This `star` or `plus` repeats a pattern that can match nothing.
    EndlessRepetition(Id),
    /// This use of a rule is reached from that rule with nothing consumed.
    LeftRecursion(Id),
}

pub(super) fn first_fault(cx: &mut Context<'_>, patterns: &[Pattern]) -> Result<Option<Fault>> {
    cx.charge(cost::ANALYSIS * patterns.len())?;
    let nullable = nullable(patterns);
    let is_endless = |pattern: &Pattern| match *pattern {
        Pattern::Star(part) | Pattern::Plus(part) => nullable[part],
        _ => false,
    };
    let endless = patterns.iter().position(is_endless);
    let endless = endless.map(Fault::EndlessRepetition);
    Ok(endless.or_else(|| left_recursion(patterns, &nullable).map(Fault::LeftRecursion)))
}

/// For each pattern, whether it may succeed and consume nothing.
fn nullable(patterns: &[Pattern]) -> Vec<bool> {
    // How many more of its parts must prove nullable before each pattern does.
    let mut waiting = Vec::from_iter(patterns.iter().map(|pattern| match pattern {
        Pattern::Star(_) | Pattern::Optional(_) | Pattern::Negation(_) | Pattern::Suffix(_) => 0,
        Pattern::Sequence(parts) => parts.len(),
        _ => 1,
    }));
    let mut users = vec![Vec::new(); patterns.len()];
    for (id, pattern) in patterns.iter().enumerate() {
        pattern
            .parts()
            .iter()
            .for_each(|&part| users[part].push(id));
    }
    let mut worklist = Vec::from_iter((0..patterns.len()).filter(|&id| waiting[id] == 0));
    while let Some(id) = worklist.pop() {
        for &user in &users[id] {
            if waiting[user] == 1 {
                worklist.push(user);
            }
            waiting[user] = waiting[user].saturating_sub(1);
        }
    }
    waiting.into_iter().map(|count| count == 0).collect()
}

/// The parts that `pattern` may try before it has consumed anything.
fn leading<'p>(pattern: &'p Pattern, nullable: &[bool]) -> &'p [Id] {
    match pattern {
        Pattern::Sequence(parts) => {
            let consuming = parts.iter().position(|&part| !nullable[part]);
            consuming.map_or(parts, |at| &parts[..=at])
        }
        other => other.parts(),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unvisited,
    Visiting,
    Finished,
}

/// A use of a rule that lies on a cycle of leading parts.
fn left_recursion(patterns: &[Pattern], nullable: &[bool]) -> Option<Id> {
    let mut marks = vec![Mark::Unvisited; patterns.len()];
    let mut path = Vec::new();
    // A pattern comes after its parts. Starting from the last, a rule is entered at its body, so
    // only the use of a rule can close a cycle.
    for start in (0..patterns.len()).rev() {
        let mut next = Some(start);
        loop {
            match next.map(|id| (id, marks[id])) {
                Some((id, Mark::Unvisited)) => {
                    marks[id] = Mark::Visiting;
                    path.push((id, leading(&patterns[id], nullable).iter()));
                }
                Some((_, Mark::Visiting)) => return path.last().map(|&(id, _)| id),
                Some((_, Mark::Finished)) | None => {}
            }
            let Some((id, parts)) = path.last_mut() else {
                break;
            };
            next = parts.next().copied();
            if next.is_none() {
                marks[*id] = Mark::Finished;
                path.pop();
            }
        }
    }
    None
}
