//! One-way streets and unequal costs in tables, and what they mean for components and rounding.

use super::*;
use crate::Edge;

fn largest() -> Options {
    Options { largest_component: true, ..Options::default() }
}

#[test]
fn a_column_gives_each_row_its_direction() {
    let table = |heading, [both, forward, backward]: [&str; 3]| {
        format!("from,to,km,{heading}\na,b,1,{both}\nb,c,2,{forward}\na,c,3,{backward}\n")
    };
    let texts = [
        table("oneway", ["no", "yes", "-1"]),
        table("One Way", ["", "TRUE", "reverse"]),
        table("oneway", ["0.0", "1.0", "-1.0"]),
        table("one_way", ["2", "1", "-1"]),
        table("oneway", ["UNKNOWN", "YES", "REVERSED"]),
        table("oneway", ["f", "t", "-1"]),
        table("oneway", ["B", "F", "T"]),
        table("IsOneWay", ["reversible", "FT", "TF"]),
        "Source,Target,Type,Weight\na,b,Undirected,1\nb,c,Directed,2\nc,a,Directed,3\n".into(),
    ];
    for (text, options) in
        texts.iter().map(|text| (text, Options::default())).chain([(&texts[0], directed())])
    {
        let loaded = read_as(text, &options);
        assert_eq!(
            (shown(&loaded).as_str(), loaded.warnings.len()),
            ("a>b:1 b>a:1 b>c:2 c>a:3", 0),
            "{text}"
        );
        assert_eq!(shown(&read_as(text, &undirected())), "a-b:1 a-c:3 b-c:2");
    }
    assert_eq!(shown(&read(table("oneway", ["FALSCH", "ja", "-1"]))), "a>b:1 b>a:1 b>c:2 c>a:3");
    assert_readings(
        table("oneway", ["no", "uphill", "no"]),
        "line 3: the direction `uphill`",
        &["a-b:1 a-c:3 b-c:2"],
    );
    let of_roads = read(table("type", ["lane", "yes", "1"]));
    assert_eq!((shown(&of_roads).as_str(), of_roads.warnings.len()), ("a-b:1 a-c:3 b-c:2", 0));
}

#[test]
fn two_way_streets_that_are_listed_both_ways_keep_both_costs() {
    let text = "u,v,time,oneway\na,b,1,False\nb,a,2,False\nb,c,3,False\nc,b,3,False\n\
                c,d,4,False\nd,c,4,False\nd,a,5,True\n";
    assert_eq!(shown(&read(text)), "a>b:1 b>a:2 b>c:3 c>b:3 c>d:4 d>a:5 d>c:4");
    let few = "u,v,time,oneway\na,b,1,False\nb,a,2,False\nb,c,3,True\n";
    assert_refused(few, &["--directed"]);
    assert_eq!(shown(&read_as(few, &directed())), "a>b:1 b>a:2 b>c:3");
}

#[test]
fn reverse_cost_is_the_way_back() {
    let rows = "\na,b,4,2.5\nb,c,3,-1\nc,a,-1,5\nc,d,-1,-1\nb,d,1,\n";
    let texts = ["cost,reverse_cost", "length,reverse_cost", "time_s,ReverseTime_s"]
        .map(|costs| format!("u,v,{costs}{rows}"));
    let arcs = "a>b:4 a>c:5 b>a:2.5 b>c:3 b>d:1";
    assert_all_give(&texts.each_ref().map(String::as_str), Format::Edges, arcs);
    assert_eq!(shown(&read_as(&texts[0], &Options { directed: true, ..weight("cost") })), arcs);
    assert_eq!(shown(&read_as(&texts[0], &undirected())), "a-b:2.5 a-c:5 b-c:3 b-d:1");
    let one_column = Options { undirected: true, ..weight("cost") };
    assert_eq!(shown(&read_as(&texts[0], &one_column)), "a-b:4 a-c:5 b-c:3 b-d:1");
    assert_eq!(shown(&read_as("u,v,cost,reverse_cost\na,b,3,3.2\n", &one_column)), "a-b:3");
    assert!(read_as("u,v,cost,reverse_cost\na,b,3,3.2\n", &one_column).directed.is_some());
    assert_refused("u,v,cost,reverse_cost\na,b,1,1\nb,c,1,far\n", &["line 3", "`far`"]);
    assert_refused("u,v,cost,reverse_cost\na,b,1,1\nb,c,,1\n", &["line 3", "the cost is missing"]);
}

#[test]
fn negative_costs_in_other_units_close_a_direction() {
    let text = "source,target,length_m,cost,reverse_cost\na,b,10,1,2\nb,c,20,1,-1\nc,a,30,-1,1\n";
    assert_eq!(shown(&read_as(text, &weight("length_m"))), "a>b:10 a>c:30 b>a:10 b>c:20");
    assert_refused(text, &["`length_m`, `cost`;", "--weight"]);
}

#[test]
fn tntp_links_are_arcs() {
    let text = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n\
                ~\tinit_node\tterm_node\tcapacity\tlength\t;\n\t1\t2\t900\t4\t;\n\t3\t2\t900\t5\t;\n";
    assert_all_give(
        &[text, &text.replace('\t', " "), &text.replace("\n\t", "\n")],
        Format::Edges,
        "1>2:4 3>2:5",
    );
}

#[test]
fn plain_rows_are_arcs_if_the_flag_or_their_pairs_say_so() {
    let both_ways = |back: u32| format!("a b 1\nb a {back}\nb c 2\nc b 2\na c 3\nc a 3\n");
    assert_eq!(shown(&read(both_ways(4))), "a>b:1 a>c:3 b>a:4 b>c:2 c>a:3 c>b:2");
    assert_eq!(shown(&read_as(both_ways(0), &undirected())), "a-b:0 a-c:3 b-c:2");
    assert!(read("a b 1\nb a 2\nb c 3\nc b 4\nc d 5\nd c 6\nd a 7\n").instance.is_directed());
    let chain =
        String::from_iter((0..9).map(|node| format!("{node} {} 1\n{} {node} 1\n", node + 1, node + 1)));
    assert!(read(chain.replacen("0 1 1", "0 1 2", 1) + "9 0 1\n").instance.is_directed());

    for doubtful in [both_ways(1) + "c d 1\n", both_ways(4) + "c d 1\n", "a b 1\nb a 2\n".into()] {
        let [arcs, streets] = &readings(&doubtful, "--directed")[..] else { panic!("{doubtful}") };
        assert!(
            arcs.instance.is_directed() && !streets.instance.is_directed() && streets.warnings.is_empty()
        );
    }
    assert_eq!(shown(&read_as("1 2 5\n3 4 6\n5 6 7\n", &directed())), "1>2:5 3>4:6 5>6:7");
}

#[test]
fn symmetric_data_is_undirected_however_it_is_marked() {
    let rows = ["a,b,1.5", "b,a,1.5", "b,c,2", "c,b,2", "a,c,3", "c,a,3"];
    let table = |heading, cell| {
        format!("from,to,cost{heading}\n") + &rows.map(|row| format!("{row}{cell}\n")).concat()
    };
    let plain = read(table("", "")).instance;
    assert_eq!(plain.network().stored_edges().count(), 3);
    assert_eq!(read_as(table("", ""), &directed()).instance, plain);
    for (heading, cell) in [(",oneway", ",yes"), (",type", ",Directed"), (",reverse_cost", ",-1")] {
        assert_eq!(read(table(heading, cell)).instance, plain, "{heading}");
        assert!(read_as(table(heading, cell), &undirected()).directed.is_none());
    }
}

#[test]
fn the_flag_is_refused_with_its_opposite_and_noted_where_it_does_nothing() {
    assert_refused_as(
        "a b 1\n",
        &Options { directed: true, ..undirected() },
        &["--directed and --undirected"],
    );
    assert_warns(&read_as("x,y\n0,0\n1,1\n", &directed()), "--directed applies to edge lists");
    assert!(read_as("p sp 2 1\na 1 2 3\n", &directed()).warnings.is_empty());
}

#[test]
fn the_rows_of_a_matrix_are_origins() {
    let texts = [
        "0,1,2\n1,0,3.5\n2,3,0\n",
        "9999 1 2\n1 9999 3.5\n2 3 9999\n",
        ",1,2,3\n1,0,1,2\n2,1,0,3.5\n3,2,3,0\n",
    ];
    assert_all_give(&texts, Format::Matrix, "1>2:1 1>3:2 2>1:1 2>3:3.5 3>1:2 3>2:3");
    assert!(matches!(read(texts[0]).instance.network(), Network::Matrix(_)));
    assert_eq!(shown(&read_as(texts[0], &undirected())), "1-2:1 1-3:2 2-3:3");
    assert_eq!(shown(&read(",a,b,c\na,0,1,\nb,,0,2\nc,3,inf,0\n")), "a>b:1 b>c:2 c>a:3");
    assert!(read("0,1,2\n0,0,3\n0,3,0\n").warnings.is_empty());
    assert_eq!(
        shown(&readings("0,1,0\n0,0,1\n1,0,0\n", "3 of the 6 costs are zero")[0]),
        "1>2:1 2>3:1 3>1:1"
    );
    let noisy = "0 0.30000000000000004 2.7182818284590451\n0.3 0 1\n2.7182818284590455 1 0\n";
    assert!(!read(noisy).instance.is_directed());
}

#[test]
fn the_strong_component_with_the_most_stops_is_kept() {
    let text = "from,to,km,oneway\na,b,1,no\nb,c,2,yes\nc,d,3,yes\nd,e,4,yes\ne,c,5,yes\nx,y,1,yes\n";
    let loaded = read_as(text, &largest());
    assert_eq!(shown(&loaded), "c>d:3 d>e:4 e>c:5");
    assert_warns(&loaded, "strongly connected component is kept, which drops 4 nodes (4 stops) and 4 edges");

    let two_way =
        read_pair(text.as_bytes(), b"a\nb\nd\n", &Options { stops: Some("stops".into()), ..largest() })
            .unwrap();
    assert_eq!((shown(&two_way).as_str(), stop_names(&two_way)), ("a-b:1", vec!["a", "b"]));

    let flattened = read_as(text, &Options { undirected: true, ..largest() });
    assert_eq!(flattened.instance.node_count(), 5);
    assert_eq!(flattened.directed.unwrap().network().stored_edges().count(), 6);
}

#[test]
fn unrounded_costs_are_those_of_the_direction_taken() {
    let (out, back) = (1.000_000_012_345_678, 1.000_000_043_210_987);
    let texts = [
        format!("0,{out},2\n{back},0,2\n3,2,0\n"),
        format!("0,{out},2\n{back},0,2\ninf,2,0\n"),
        format!("u,v,cost,reverse_cost\n0,1,1,-1\n1,2,{out},{back}\n2,3,2,3\n"),
    ];
    for text in texts {
        let instance = read_as(&text, &largest()).instance;
        let sum = |u, v| {
            let leg = instance.network().stored_edges().find(|arc: &Edge| (arc.u, arc.v) == (u, v));
            instance.unrounded_sum(&[leg.unwrap()], false).unwrap()
        };
        assert!((sum(0, 1) - out).abs() < 1e-12 && (sum(1, 0) - back).abs() < 1e-12, "{text}");
    }
}

#[test]
fn placeholders_are_judged_by_where_the_other_arcs_lead() {
    let decimals = |arcs: &str| read_as(format!("from,to,cost\n{arcs}"), &directed()).instance.decimals();
    let path = "a,b,1.0001\nb,c,2.0002\nb,a,999999998\nc,b,999999999\n";
    assert_eq!(decimals(&format!("{path}c,a,3.0003\n")), 4);
    // Every route needs a placeholder, and they differ.
    assert_eq!(decimals(&format!("{path}a,c,3.0003\n")), 2);
}

#[test]
fn a_route_that_takes_placeholders_again_for_each_stop_still_fits() {
    let count = 300;
    let ring = (0..count).map(|node| (node, (node + 1) % count, 1.000_001 + f64::from(node)));
    let barred = (0..count).map(|node| ((node + 1) % count, node, 2_147_483_647.0));
    let instance = Instance::from_arcs(ring.chain(barred)).unwrap();
    let total: i128 = instance.network().stored_edges().map(|arc| i128::from(arc.cost)).sum();
    assert!(instance.decimals() > 1 && total * i128::from(count) < i128::from(Cost::MAX));
}

#[test]
fn a_rare_opposite_row_in_a_large_list_is_a_parallel_street() {
    let path =
        |count: u32| String::from_iter((0..count).map(|node| format!("{node} {} 5\n", node + 1))) + "1 0 7\n";
    assert_refused(path(500), &["different costs"]);
    assert!(!read(path(20_000)).instance.is_directed());
}
