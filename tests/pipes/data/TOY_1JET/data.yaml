data_central: [100, 50]
