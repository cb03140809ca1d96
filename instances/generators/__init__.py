"""Instance recipes, one module per problem."""
