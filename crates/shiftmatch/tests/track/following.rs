//! Series that can be followed.

use shiftmatch::{Tracker, Transform, split_frames, track};

use crate::series::{Cloud, World, codes, drift, moved, pose};

#[test]
fn a_drift_and_a_jump_are_followed_in_every_dimension_and_to_every_target() {
    for dimension in 1..=3 {
        let mut world = World::new(1, dimension, 150);
        let way = |k: u8| 0.07 * f64::from(k) + if k > 6 { 3.0 } else { 0.0 };
        let truths = Vec::from_iter((0..12).map(|k| pose(dimension, way(k), 0.0)));
        let frames = world.frames(&truths);
        let reference = Tracker::new().to_reference(&world.points).unwrap();
        for tracker in [Tracker::new(), Tracker::new().to_previous(), reference] {
            let found = tracker.track(&frames).unwrap();
            world.assert_right(&found, &truths, 0.02);
        }
    }
}

#[test]
fn a_rotation_and_a_scale_that_set_in_late_are_found() {
    let mut world = World::new(2, 2, 120);
    let truth = |k: u8| {
        let late = f64::from(k.saturating_sub(4));
        Transform::new([0.1 * f64::from(k), 0.0], 7.0 * late, 1.0 + 0.01 * late, false).unwrap()
    };
    let truths = Vec::from_iter((0..10).map(truth));
    let frames = world.frames(&truths);
    for tracker in [Tracker::new(), Tracker::new().to_previous()] {
        let found = tracker.track(&frames).unwrap();
        world.assert_right(&found, &truths, 0.03);
        assert!(found[3].transform().is_translation());
    }
}

#[test]
fn a_chain_keeps_a_rotation_that_no_single_step_shows() {
    let mut world = World::new(3, 2, 100);
    // The standard error of one step is 0.022°.
    let truths = Vec::from_iter((0..60).map(|k| pose(2, 0.0, 0.04 * f64::from(k))));
    let frames = world.frames(&truths);
    let found = Tracker::new().to_previous().track(&frames).unwrap();
    assert!(found[59].transform().rotation() > 1.6, "{:?}", found[59]);
    let found = Tracker::new().to_previous().rotation(-1.0..=1.0).track(&frames).unwrap();
    world.assert_right(&found, &truths, 0.06);
}

#[test]
fn a_chain_follows_a_scene_that_is_wholly_replaced() {
    let (mut world, others) = (World::new(4, 2, 120), World::new(5, 2, 120));
    let truths = drift(2, 13, 0.2);
    let mut frames = Vec::new();
    for (k, truth) in truths.iter().enumerate() {
        world.points[..10 * k].clone_from_slice(&others.points[..10 * k]);
        frames.push(world.frame(truth));
    }
    world.assert_right(&Tracker::new().to_previous().track(&frames).unwrap(), &truths, 0.02);
}

#[test]
fn the_reference_may_be_a_frame_of_the_series() {
    let (mut world, truths) = (World::new(6, 2, 100), drift(2, 6, 0.3));
    let frames = world.frames(&truths);
    let found = Tracker::new().to_reference(&frames[0]).unwrap().track(&frames).unwrap();
    world.assert_right(&found, &truths, 0.02);
}

#[test]
fn sparse_frames_of_a_blinking_sample_are_followed_in_blocks() {
    let (mut world, truths) = (World::new(7, 2, 600), drift(2, 4, 0.4));
    let (mut table, mut numbers) = (Cloud::new(), Vec::new());
    for number in 0..400 {
        for _ in 0..2 {
            let molecule = world.points[world.rng.usize(..600)].clone();
            let blinks: Cloud = (0..5).map(|_| world.blur(&molecule, 0.02)).collect();
            table.extend(moved(&truths[number / 100].inverse(), &blinks));
            numbers.resize(table.len(), number as f64 + 1.0);
        }
    }
    let blocks = split_frames(&table, &numbers, Some(100.0)).unwrap();
    assert_eq!(Vec::from_iter(blocks.iter().map(|b| b.number())), [1.0, 101.0, 201.0, 301.0]);
    let found = track(blocks.iter().map(|block| block.points())).unwrap();
    world.assert_right(&found, &truths, 0.02);
    assert!(codes(&found[3]).contains(&"merged-repeats"));
}
