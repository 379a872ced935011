//! Edge lists, matrices and points.

use super::*;

#[test]
fn edge_lists_are_read_in_every_dress() {
    let texts = [
        "a b 2\nb c 2.5\na c 9\n",
        "# roads\n  a \t b   2 # short\n\nb c 2.5\na c 9",
        "a,b,2\nb, c, 2.5\n\"a\", \"c\" ,\"9\"\n,,\n",
        "From\tTo\tCost\na\tb\t2\nb\tc\t2.5\na\tc\t9\n",
        "sep=;\nRoads of 2024;;\n;;\nVON;NACH;KM\na;b;2\nb;c;2,5\na;c;9\n",
        "Roads of 2024\nsource target weight\na b 2\nb c 2.5\na c 9\n",
        "a b 2\nb c 2,5\na c 9\n",
        "a\tb\t2\nb c 2.5\na\tc\t9\n",
        "a|b|2\nb|c|2.5\na|c|9\n",
        ",Length (m),FromNode,ToNode,lanes\n0,2,a,b,1\n1,2.5,b,c,1\n2,9,a,c,2\n",
        "#,p,q,r\n1,a,b,2\n2,b,c,2.5\n3,a,c,9\n",
        "# cost from to\n2 a b\n2.5 b c\n9 a c\n",
        "u,v,note,dist\na,b,\"two\nlines\",2\nb,c,\"\"\"x\"\", y\",2.5\na,c,,9\n",
        "a b 2 US_71\nb c 2.5\na c 9 Main Street\n",
    ];
    assert_all_give(&texts, Format::Edges, "a-b:2 a-c:9 b-c:2.5");
}

#[test]
fn names_stay_text() {
    let loaded = read("from,to,cost\n<script>,=1+1,1\n=1+1,\"a,\"\"b\"\"\",2\n007,7,3\n");
    assert_eq!(loaded.instance.names(), ["<script>", "=1+1", "a,\"b\"", "007", "7"]);
    let loaded = read("\"Y\"_City,_Arkansas Acorn,_Arkansas 15 US_71\n\"New York\" Acorn,_Arkansas 9 I_1\n");
    assert_eq!(loaded.instance.names(), ["\"Y\"_City,_Arkansas", "Acorn,_Arkansas", "New York"]);
    assert_eq!(shown(&read("x y 3\nfrom to 4")), "from-to:4 x-y:3");
}

#[test]
fn loops_and_parallel_edges_are_kept() {
    assert_eq!(shown(&read("a b 9\na b 2\na b 5\na a 1\n")), "a-a:1 a-b:2 a-b:5 a-b:9");
    assert_eq!(read("a a 0").instance.node_count(), 1);
}

#[test]
fn numbers_as_names_are_put_in_order() {
    let loaded = read("10 2 1\n2 9000000000 2\n1 10 3\n");
    assert_eq!(loaded.instance.names(), ["1", "2", "10", "9000000000"]);
    assert_eq!(shown(&loaded), "1-10:3 10-2:1 2-9000000000:2");
}

#[test]
fn small_numeric_edge_lists_are_not_taken_for_matrices_or_points() {
    assert_all_give(&["1 2 5\n1 3 4\n2 3 1\n"], Format::Edges, "1-2:5 1-3:4 2-3:1");
    assert_all_give(&["1 2 3\n2 3 4\n3 1 5\n"], Format::Edges, "1-2:3 1-3:5 2-3:4");
    assert_readings("1 0 0\n2 0 0\n3 0 0\n", "two ways", &["0-1:0 0-2:0 0-3:0", "1-2:0 1-3:0 2-3:0"]);
    assert_all_give(&["1 2 1\n3 4 1\n"], Format::Edges, "1-2:1 3-4:1");
}

#[test]
fn a_first_line_of_counts_is_checked() {
    assert_all_give(&["3 2\n0 1 5\n1 2 4\n", "3 2\n0,1,5\n1,2,4\n"], Format::Edges, "0-1:5 1-2:4");
    assert_eq!(read("4 2\n0 1 5\n1 3 4\n").instance.names(), ["0", "1", "2", "3"]);
    assert_refused("3 3\n0 1 5\n1 2 4\n", &["line 1", "declares 3 edges", "has 2"]);
    assert_refused("2 2\n0 1 5\n1 2 4\n", &["line 1", "declares 2 nodes"]);
    assert_refused("1000000000000 1\n0 1 5\n", &["line 1", "limit of 30000000"]);
}

#[test]
fn the_cost_column_is_chosen_or_asked_for() {
    let trails = "node1,node2,trail,distance,estimate,required\na,b,red,0.1,0,1\n";
    assert_eq!(read(trails).description.to_string(), "edge list, separated by commas, costs from `distance`");
    assert_eq!(shown(&read_as(trails, &weight("REQUIRED"))), "a-b:1");
    assert_eq!(shown(&read_as("a b 1 7", &weight("4"))), "a-b:7");
    assert_refused_as(trails, &weight("distnace"), &["line 1", "`distnace`", "`distance`"]);
    assert_refused("from,to,length,time\na,b,1,2\n", &["line 1", "`length`, `time`", "--weight"]);
    assert_refused("from,to\na,b\n", &["no column of costs"]);
    assert_refused_as("a b 1", &weight("cost"), &["no header"]);
}

#[test]
fn a_bad_row_is_refused_even_where_a_header_could_stand() {
    for (cost, cause) in [("-1", "negative"), ("NaN", "not a number"), ("x", "not a number"), ("", "missing")]
    {
        assert_refused(format!("a,b,{cost}\nb,c,1\nc,d,1\n"), &["line 1", cause]);
        assert_refused(format!("a b 1\n\nb c {cost}\n"), &["line 3", cause]);
        assert_refused(format!("a b {cost}"), &["line 1", cause]);
    }
    assert_refused("from,to,cost\na,,1\n", &["line 2", "name is missing"]);
    assert_refused("from,to,cost\na,b,1\n#N/A,b,1\n", &["line 3", "spreadsheet"]);
    assert_refused("from,to,cost\na,b,1,5\n", &["line 2", "4 cells"]);
    assert_refused("a,b,1\nb,c,1,5\n", &["line 2", "4 cells"]);
    assert_refused("a b 1\nNew York b 2\n", &["line 2", "quote names"]);
    assert_refused("u,v,cost,note\na,b,1,\"x\nb,c,1,\"y\nc,d,1,z\n", &["line 2", "quote"]);
    assert_refused("from,to,cost\n", &["no edges"]);
    assert_refused("a b {'weight': 3}\n", &["write_weighted_edgelist"]);
}

#[test]
fn likely_slips_are_named() {
    assert_eq!(
        readings("Bern,Basel,1\nbasel,Chur,2\n", "line 2: `basel` differs from `Basel` of line 1")[0]
            .instance
            .node_count(),
        4
    );
    assert_warns(&read("Bern,Lee_MA,1\nLee_Ma,Chur,2\n"), "`Lee_MA` and `Lee_Ma`");
    assert_refused("a,b,1\n#7,b,2\n", &["line 2", "starts with #"]);
    assert_readings("a b 1\nb a 2\nb c 1\n", "different costs", &["a>b:1 b>a:2 b>c:1", "a-b:1 a-b:2 b-c:1"]);
    assert_warns(
        &read("0 7 8 1.5\n1 7 9 2\n2 8 9 1\n3 9 4 2\n4 4 7 1\n"),
        "could also be edges from column 1 to column 2",
    );
    assert!(read("a b 1\nb c 2\n").warnings.is_empty());
}

#[test]
fn a_long_ring_stays_sparse() {
    let ring: String = (0..100_000).map(|node| format!("{node} {} 1\n", (node + 1) % 100_000)).collect();
    let loaded = read_as(ring, &Options { largest_component: true, ..Options::default() });
    assert!(matches!(loaded.instance.network(), Network::Sparse(edges) if edges.len() == 100_000));
    assert_eq!(loaded.description.dropped, None);
}

#[test]
fn matrices_are_read_with_and_without_labels() {
    let labelled = [
        ",a,b,c\na,0,2,9\nb,2,0,2\nc,9,2,0\n",
        "Distances;;;\nKM;A;B;C\na;-;2,0;9\nb;2;-;2\nc;9;2;-\n",
        "a b c\na 0 2 9\nb 2 0 2\nc 9 2 0\n",
        "a,b,c\n0,2,9\n2,0,2\n9,2,0\n",
        "a,0,2,9\nb,2,0,2\nc,9,2,0\n",
        "3\na 0\nb 2 0\nc 9 2 0\n",
        ",a,b,c\na,,2,9\nb,,,2\nc,,,\n",
    ];
    assert_all_give(&labelled, Format::Matrix, "a-b:2 a-c:9 b-c:2");
    let numbered = [
        "0 2 9\n2 0 2\n9 2 0\n",
        "3\n0,2,9,\n2,0,2,\n9,2,0,\n",
        ",2,9\n2,,2\n9,2,\n",
        "Distances 2024\n999 2 9\n2 999 2\n9 2 999\n",
        "0\n2 0\n9 2 0\n",
        ",1,2,3\n1,0,2,9\n2,2,0,2\n3,9,2,0\n",
        "1 2 3\n1 0 2 9\n2 2 0 2\n3 9 2 0\n",
        "1,2,3\n0,2,9\n2,0,2\n9,2,0\n",
        "1,0,2,9\n2,2,0,2\n3,9,2,0\n",
    ];
    assert_all_give(&numbered, Format::Matrix, "1-2:2 1-3:9 2-3:2");
    assert_eq!(read("0\n").instance.names(), ["1"]);
    assert!(matches!(read(numbered[0]).instance.network(), Network::Matrix(_)));
}

#[test]
fn a_marked_or_damaged_diagonal_is_not_a_corner() {
    let edges = "1-2:1 1-3:2 1-4:7 2-3:4 2-4:5 3-4:6";
    assert_all_give(&["0 1 2 7\n1 0 4 5\n2 4 ? 6\n7 5 6 0\n"], Format::Matrix, edges);
    assert_all_give(&["x 1 2 7\n1 x 4 5\n2 4 x 6\n7 5 6 x\n"], Format::Matrix, edges);
    assert_eq!(read("O 1.5 2 7\n1.5 0 4 5\n2 4 0 6\n7 5 6 0\n").instance.names(), ["1", "2", "3", "4"]);
}

#[test]
fn a_matrix_with_absent_edges_is_sparse() {
    let texts = [",a,b,c\na,0,2,\nb,2,0,3\nc,,3,0\n", "a b c\n0 2 inf\n2 0 3\nInf 3 0\n"];
    assert_all_give(&texts, Format::Matrix, "a-b:2 b-c:3");
    assert!(matches!(read(texts[0]).instance.network(), Network::Sparse(_)));
}

#[test]
fn faulty_matrices_are_refused() {
    assert_refused("0 1 2 3\n1 0 4 5\n2 4 0 6\n", &["line 3", "cut short"]);
    assert_refused("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5\n", &["line 4", "2 cells"]);
    assert_refused("0 x 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", &["line 1", "`x`"]);
    assert_refused_as(",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", &weight("c"), &["read as matrix"]);
    assert_refused(",a,b\na,0,1\nb,1,0\nc,1,1\n", &["line 4", "one too many"]);
    assert_eq!(shown(&read(",a,b,c\na,0,1,2\nc,2,3,0\nb,1,0,3\n")), "a-b:1 a-c:2 b-c:3");
    assert_refused(",a,b,c\na,0,1,2\nc,2,3,0\nd,1,0,3\n", &["line 3", "same labels"]);
    assert_refused(",a,b,c\na,0,1,2\nb,1,0,-3\nc,2,3,0\n", &["line 3", "negative"]);
    assert_refused(",a,b,c\na,0,1,2\nb,1,0,NaN\nc,2,3,0\n", &["line 3", "`NaN`"]);
}

#[test]
fn doubtful_matrices_are_asked_about() {
    assert_eq!(
        shown(&readings("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "are zero")[0]).matches(':').count(),
        3
    );
    assert_eq!(
        shown(&readings("0 5 7 9\n0 0 6 8\n0 0 0 4\n0 0 0 0\n", "are zero")[0]).matches(':').count(),
        6
    );
    for text in [",1,2,3\n1,,5,6\n2,5,,7\n3,6,7,\n", "0,1,2,3\n1,0,5,6\n2,5,0,7\n3,6,7,0\n"] {
        assert_eq!(shown(&readings(text, "line 1: this row could hold labels")[0]), "1-2:5 1-3:6 2-3:7");
    }
}

#[test]
fn places_that_coincide_and_a_dummy_node_need_no_flag() {
    for text in ["0 0 5 7\n0 0 5 7\n5 5 0 3\n7 7 3 0\n", "0 0 0 0\n0 0 5 7\n0 5 0 3\n0 7 3 0\n"] {
        let loaded = read(text);
        assert!(matches!(loaded.instance.network(), Network::Matrix(_)) && loaded.warnings.is_empty());
    }
}

#[test]
fn points_keep_their_decimals() {
    let square = read("0,0\n0.3,0\n0.3,0.3\n0,0.3\n");
    assert_eq!(shown(&square), "1-2:0.3 1-3:0.42426407 1-4:0.3 2-3:0.3 2-4:0.42426407 3-4:0.3");
    assert_eq!(square.description.resolution, Some(1e-8));
    assert_eq!(square.layout.unwrap().position(1), Some([0.3, 0.0]));
}

#[test]
fn points_are_read_in_every_dress() {
    let numbered = [
        "x,y\n0,0\n3,0\n3,4\n",
        "3\n0 0\n3 0\n3 4\n",
        "0,0 0,0\n3,0 0,0\n3,0 4,0\n",
        "Y;X\n0;0,5\n0;3,5\n4;3,5\n",
        "1 10 7\n2 13 7\n3 13 11\n",
        "x y z\n0 0 0\n3 0 0\n3 0 4\n",
        "10000000000.5 1e10\n10000000003.5 1e10\n10000000003.5 10000000004\n",
    ];
    assert_all_give(&numbered, Format::Points, "1-2:3 1-3:5 2-3:4");
    let named = ["demand,X_coord,Y_coord,Name\n1,0,0,a\n1,3,0,b\n1,3,4,c\n", "a 0 0\nb 3 0\nc 3 4\n"];
    assert_all_give(&named, Format::Points, "a-b:3 a-c:5 b-c:4");
    assert_eq!(shown(&read("x,y\n1,1\n1,1\n")), "1-2:0");
}

#[test]
fn degrees_give_metres() {
    let loaded = read("Name,Longitude,Latitude\na,10,0\nb,11,0\n");
    assert_eq!(shown(&loaded), "a-b:111195.08");
    let layout = loaded.layout.unwrap();
    assert_eq!((layout.is_geographic(), layout.position(1)), (true, Some([11.0, 0.0])));
    assert_refused("lat,lon\n103.9,1.4\n", &["line 2", "swapped"]);
    assert_refused("47.37,8.54\n47.38,8.55\n47.39,8.51\n", &["--lat 1 --lon 2"]);
}

#[test]
fn faulty_points_are_refused() {
    assert_refused("x,y\n0,0\n1,NaN\n", &["line 3", "finite"]);
    assert_refused("0,zero\n1,1\n2,5\n", &["line 1", "two numbers"]);
    assert_refused("4\n0 0\n3 1\n3 4\n", &["line 1", "declares 4 points"]);
    assert_refused("x,y\n0,0\n1e12,0\n", &["limit is 100000000000"]);
    assert_refused("name,x,y\na,1,1\nb,2,2\nTotal,3,3\n", &["line 4", "sum"]);
    assert_refused_as("x,y,demand\n0,0,1\n1,1,2\n", &weight("demand"), &["read as points"]);
    assert_refused("0.5 1.5 2\n1.5 2.5 7\n", &["--x 1 --y 2"]);
}

#[test]
fn a_point_between_semicolons_is_asked_about() {
    assert_readings("a;b;1.234\nb;c;987\n", "two meanings", &["a-b:1.234 b-c:987", "a-b:1234 b-c:987"]);
}
